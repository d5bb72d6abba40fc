package dev.koopman.cli;

import dev.koopman.api.spec.PluginLoader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** What one run changes in the JVM. Closing it puts everything back, so that runs can follow each other. */
final class Setup implements AutoCloseable {
    private final Deque<Runnable> undo = new ArrayDeque<>();

    void setProperty(String key, String value) {
        String before = System.setProperty(key, value);
        undo.push(before == null ? () -> System.clearProperty(key) : () -> System.setProperty(key, before));
    }

    void loadPlugins(List<Path> paths) {
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        PluginLoader plugins = PluginLoader.of(paths);
        Thread.currentThread().setContextClassLoader(plugins);
        undo.push(() -> {
            Thread.currentThread().setContextClassLoader(before);
            try {
                plugins.close();
            } catch (IOException failure) {
                // The jars were only read, and the command's work is done.
            }
        });
    }

    @Override
    public void close() {
        undo.forEach(Runnable::run);
    }
}
