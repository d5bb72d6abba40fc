import org.jspecify.annotations.NullMarked;

/** The command line. It exports nothing. */
@NullMarked
module dev.koopman.cli {
    requires static org.jspecify;
    requires dev.koopman.analytics;
    requires dev.koopman.api;
    requires dev.koopman.control;
    requires dev.koopman.io;
    requires com.fasterxml.jackson.core;
    requires info.picocli;
    requires jdk.unsupported;

    opens dev.koopman.cli to
            info.picocli;
}
