package dev.koopman.nn;

import dev.koopman.api.error.SpecException;
import java.util.Properties;

/** What must be settled before DJL starts. This class names none of DJL's, so that using it starts nothing. */
final class DjlDefaults {
    private DjlDefaults() {}

    /** Sets each property that the user has not. DJL prefers DJL_OFFLINE and OPT_OUT_TRACKING in the environment. */
    static void apply(Properties properties) {
        // Left alone, DJL asks a cloud metadata address about the host, and downloads native libraries.
        properties.putIfAbsent("ai.djl.offline", "true");
        properties.putIfAbsent("OPT_OUT_TRACKING", "true");
        // Threads take whole batches instead, so that no sum depends on how many there are.
        properties.putIfAbsent("ai.djl.pytorch.num_threads", "1");
        // DJL's logging would print a notice in a program that has no logger.
        properties.putIfAbsent("slf4j.internal.verbosity", "ERROR");
    }

    static SpecException notLoaded(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new SpecException(
                "nndmd could not load PyTorch on " + System.getProperty("os.name") + " " + System.getProperty("os.arch")
                        + " (" + root.getMessage() + "). It needs DJL's jars, with this host's pytorch-native-cpu, on"
                        + " the class path, and a cache folder that it can write to (DJL_CACHE_DIR).",
                failure);
    }
}
