import org.jspecify.annotations.NullMarked;

/** The contracts that every implementation of a service passes. */
@NullMarked
module dev.koopman.testkit {
    requires transitive dev.koopman.api;
    requires transitive org.junit.jupiter.api;
    requires org.assertj.core;
    requires org.junit.jupiter.params;
    requires static org.jspecify;

    exports dev.koopman.testkit;

    opens dev.koopman.testkit to
            org.junit.platform.commons;
}
