package dev.koopman.arrow.format;

import dev.koopman.api.error.SpecException;
import java.nio.Buffer;
import org.apache.arrow.memory.BufferAllocator;

/** What must hold before Arrow's memory classes initialise: their failure cannot be undone within a JVM. */
public final class ArrowSetup {
    private ArrowSetup() {}

    /** Checks the JVM's options, and keeps SLF4J from announcing that it has no provider. */
    public static void prepare() {
        Module arrow = BufferAllocator.class.getModule();
        if (!Buffer.class.getModule().isOpen("java.nio", arrow)) {
            throw new SpecException("Arrow needs access to java.nio. Start Java with --add-opens=java.base/java.nio="
                    + (arrow.isNamed() ? arrow.getName() : "ALL-UNNAMED"));
        }
        System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    }
}
