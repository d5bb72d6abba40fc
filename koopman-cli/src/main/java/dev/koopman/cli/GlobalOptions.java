package dev.koopman.cli;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.LinearAlgebra;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every command takes, before or after its name. */
final class GlobalOptions {
    private static final int LAST = 900;

    @Option(
            names = "--plugin-path",
            paramLabel = "DIR",
            order = LAST,
            description = "Add the jars in a folder, as KOOPMAN_PLUGIN_PATH does. May be repeated.")
    private List<Path> pluginPaths = new ArrayList<>();

    @Option(names = "--with", paramLabel = "nn", order = LAST + 1, description = "Add the neural-network module.")
    private @Nullable Extra with;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            order = LAST + 2,
            description = "The linear algebra: auto, openblas or ejml. Default: KOOPMAN_BACKEND, else auto.")
    private @Nullable String backend;

    @Option(
            names = "--threads",
            paramLabel = "N",
            order = LAST + 3,
            description = "The most threads to use. Default: one for each core.")
    private @Nullable Integer threads;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = LAST + 4,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, order = LAST + 5, description = "Show the version.")
    boolean version;

    /** An optional module. Its jars lie in the installation's folder {@code lib/nn}, and load as plugins do. */
    enum Extra {
        NN
    }

    /** Returns whether the argument after this option is its value, and so not the command's name. */
    static boolean takesValue(String option) {
        return List.of("--plugin-path", "--with", "--backend", "--threads").contains(option);
    }

    void apply(Setup setup) {
        List<Path> paths = new ArrayList<>(pluginPaths);
        for (String path :
                System.getenv().getOrDefault("KOOPMAN_PLUGIN_PATH", "").split(File.pathSeparator, -1)) {
            if (!path.isEmpty()) {
                paths.add(Path.of(path));
            }
        }
        if (with != null) {
            paths.add(folderOf(with));
        }
        if (!paths.isEmpty()) {
            setup.loadPlugins(paths);
        }
        if (threads != null) {
            if (threads < 1) {
                throw new SpecException("--threads must be at least 1, not " + threads);
            }
            setup.setProperty("koopman.threads", threads.toString());
        }
        if (backend != null) {
            setup.setProperty("koopman.backend", backend);
        }
        if (backend != null || System.getenv("KOOPMAN_BACKEND") != null) {
            LinearAlgebra.standard(); // Refuses a wrong name before any data is read.
        }
    }

    private static Path folderOf(Extra extra) {
        String name = Parsing.word(extra);
        String home = System.getProperty("koopman.home");
        if (home == null) {
            throw new SpecException("--with " + name + " needs the launcher. Without that, put koopman-" + name
                    + " on the class path.");
        }
        Path folder = Path.of(home, "lib", name);
        if (!Files.isDirectory(folder)) {
            throw new SpecException("--with " + name + ": that module is not installed. Unpack the archive koopman-"
                    + name + " over this one, so that " + folder + " exists.");
        }
        return folder;
    }
}
