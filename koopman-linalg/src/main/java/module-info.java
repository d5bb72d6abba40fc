import org.jspecify.annotations.NullMarked;

/** The portable linear-algebra backend, and the numerics that algorithm families share. It has no API of its own. */
@NullMarked
@SuppressWarnings("module") // The modules that it exports to are compiled after it.
module dev.koopman.linalg {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires ejml.core;
    requires ejml.ddense;

    exports dev.koopman.linalg.optimize to
            dev.koopman.analytics,
            dev.koopman.nn,
            dev.koopman.regression;
    exports dev.koopman.linalg.riccati to
            dev.koopman.control,
            dev.koopman.regression;

    provides dev.koopman.api.matrix.BackendProvider with
            dev.koopman.linalg.ejml.EjmlBackend.Provider;
}
