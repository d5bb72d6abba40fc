package dev.koopman.io.disk;

import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The temporary files in use, which are deleted if the program ends first, as on Ctrl-C. */
public final class TemporaryFiles {
    private static final Set<Path> LIVE = ConcurrentHashMap.newKeySet();

    static {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> LIVE.forEach(TemporaryFiles::delete)));
        } catch (IllegalStateException alreadyEnding) {
            // The caller is itself a shutdown hook, which runs to its end and deletes its own files.
        }
    }

    private TemporaryFiles() {}

    public static void add(Path file) {
        LIVE.add(file);
    }

    /** Deletes a file now or, where the system holds on to a mapped one, tries again at the end. */
    public static void delete(Path file) {
        if (file.toFile().delete() || !file.toFile().exists()) {
            LIVE.remove(file);
        }
    }
}
