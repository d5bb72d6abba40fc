import org.jspecify.annotations.NullMarked;

/** The portable linear-algebra backend, and the numerics that algorithm families share. */
@NullMarked
module dev.koopman.linalg {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires ejml.core;
    requires ejml.ddense;

    exports dev.koopman.linalg.optimize;

    provides dev.koopman.api.matrix.BackendProvider with
            dev.koopman.linalg.ejml.EjmlBackend.Provider;
}
