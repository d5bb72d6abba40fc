import org.jspecify.annotations.NullMarked;

/** LQR, model-predictive control and the Kalman filter on Koopman models. */
@NullMarked
module dev.koopman.control {
    requires transitive dev.koopman.api;
    requires static org.jspecify;
    requires dev.koopman.linalg;

    exports dev.koopman.control;
}
