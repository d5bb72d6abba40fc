import org.jspecify.annotations.NullMarked;

/** Observables learned by a neural network. Training needs DJL; a trained model does not. */
@NullMarked
module dev.koopman.nn {
    requires static org.jspecify;
    requires transitive dev.koopman.api;
    requires dev.koopman.linalg;
    requires ai.djl.api;
    requires ai.djl.pytorch_engine;
    // DJL's jars are automatic modules, and cannot ask for these themselves.
    requires com.google.gson;
    requires org.slf4j;

    exports dev.koopman.nn;

    provides dev.koopman.api.fit.RegressorProvider with
            dev.koopman.nn.Nndmd.Provider;
}
