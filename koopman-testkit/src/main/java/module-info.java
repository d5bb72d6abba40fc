import org.jspecify.annotations.NullMarked;

/** The contracts that every implementation of a service passes. */
@NullMarked
module dev.koopman.testkit {
    requires transitive dev.koopman.api;
    requires transitive org.junit.jupiter.api;
    requires static org.jspecify;

    exports dev.koopman.testkit;
}
