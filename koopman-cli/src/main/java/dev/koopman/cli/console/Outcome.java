package dev.koopman.cli.console;

import dev.koopman.api.error.KoopmanException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.CancellationException;

/** How a command ended: the exit status and, for a failure, what to tell the user. */
record Outcome(int status, String message) {
    static final int SUCCESS = 0;
    private static final int FAILURE = 1;
    private static final int MISTAKE = 2;

    static Outcome of(Runnable work) {
        try {
            work.run();
            return new Outcome(SUCCESS, "");
        } catch (RuntimeException | Error failure) {
            return of(failure);
        }
    }

    private static Outcome of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError) {
                long megabytes = Runtime.getRuntime().maxMemory() >> 20;
                return new Outcome(
                        FAILURE,
                        "out of memory, with a heap of " + megabytes + " MB. Allow more, as in JAVA_OPTS=-Xmx"
                                + (megabytes / 512 + 1) + "g, or ask for a smaller model or result.");
            }
            // The reader has all that it wants, as with "| head". Java tells this failure by its wording alone.
            if (cause instanceof IOException
                    && String.valueOf(cause.getMessage())
                            .matches("Broken pipe|The pipe (is being closed|has been ended)")) {
                return new Outcome(SUCCESS, "");
            }
        }
        if (failure instanceof KoopmanException mistake) {
            return new Outcome(MISTAKE, mistake.getMessage());
        }
        if (failure instanceof UncheckedIOException) {
            return new Outcome(
                    FAILURE,
                    "cannot read or write: "
                            + Objects.requireNonNullElse(failure.getCause(), failure)
                                    .getMessage());
        }
        if (failure instanceof CancellationException) {
            return new Outcome(FAILURE, "the work was interrupted");
        }
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return new Outcome(
                FAILURE,
                "a fault in Koopman or a plugin, not in what you gave it:\n"
                        + trace.toString().strip());
    }
}
