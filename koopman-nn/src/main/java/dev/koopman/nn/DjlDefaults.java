package dev.koopman.nn;

import dev.koopman.api.error.SpecException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;

/** What must be settled before DJL starts. This class names none of DJL's, so that using it starts nothing. */
final class DjlDefaults {
    /** The release of PyTorch that DJL's glue, pytorch-jni, is built for, and the one build for CUDA that it has. */
    static final String VERSION = "2.7.1";

    static final String CUDA = "cu128";

    private static final String LIBRARY_PATH = "PYTORCH_LIBRARY_PATH";

    private DjlDefaults() {}

    /** Sets each property that the user has not. DJL prefers a variable of the environment to a property. */
    static void apply(Properties properties, Map<String, String> environment) {
        // Left alone, DJL asks a cloud metadata address about the host, and downloads native libraries.
        properties.putIfAbsent("ai.djl.offline", "true");
        properties.putIfAbsent("OPT_OUT_TRACKING", "true");
        // Threads take whole batches instead, so that no sum depends on how many there are.
        properties.putIfAbsent("ai.djl.pytorch.num_threads", "1");
        // DJL's logging would print a notice in a program that has no logger.
        properties.putIfAbsent("slf4j.internal.verbosity", "ERROR");
        // For a libtorch of the user's own, DJL would guess a flavour ending in -precxx11, which it has no glue for.
        setting(LIBRARY_PATH, properties, environment)
                .flatMap(DjlDefaults::folderOfLibtorch)
                .ifPresent(folder -> properties.putIfAbsent(
                        "PYTORCH_FLAVOR",
                        Files.exists(folder.resolve(System.mapLibraryName("torch_cuda"))) ? CUDA : "cpu"));
    }

    static SpecException notLoaded(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new SpecException(
                "nndmd could not load PyTorch on " + System.getProperty("os.name") + " " + System.getProperty("os.arch")
                        + " (" + root.getMessage() + "). " + advice(System.getProperties(), System.getenv()),
                failure);
    }

    /** Returns the likeliest cure for a PyTorch that does not load. */
    static String advice(Properties properties, Map<String, String> environment) {
        Optional<String> version =
                setting("PYTORCH_VERSION", properties, environment).filter(given -> !given.equals(VERSION));
        if (version.isPresent()) {
            return "PYTORCH_VERSION is set to " + version.get()
                    + ", as PyTorch's container images do, and DJL then looks for that release in place of its own "
                    + VERSION + ". Unset it for this program: env -u PYTORCH_VERSION.";
        }
        return setting(LIBRARY_PATH, properties, environment)
                .map(path -> LIBRARY_PATH + " is " + path + ", which must be the folder lib of libtorch " + VERSION
                        + ", built for the CPU or for CUDA 12.8.")
                .orElse(
                        "It needs DJL's jars, with this host's pytorch-native-cpu, on the class path, and a cache folder that it can write to (DJL_CACHE_DIR).");
    }

    private static Optional<String> setting(String name, Properties properties, Map<String, String> environment) {
        return Optional.ofNullable(environment.get(name))
                .or(() -> Optional.ofNullable(properties.getProperty(name)))
                .filter(value -> !value.isEmpty());
    }

    /** Searches as DJL does: each entry of the path is the library's folder, or the library itself. */
    private static Optional<Path> folderOfLibtorch(String path) {
        String library = System.mapLibraryName("torch");
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(path)
                .map(entry -> Path.of(entry).toAbsolutePath())
                .map(entry -> entry.endsWith(library) ? entry : entry.resolve(library))
                .filter(Files::isRegularFile)
                .findFirst()
                .map(Path::getParent);
    }
}
