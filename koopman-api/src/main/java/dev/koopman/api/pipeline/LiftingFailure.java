package dev.koopman.api.pipeline;

/** A feature is not finite. Only the fit knows which observables gave it, and turns this into the user's error. */
final class LiftingFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LiftingFailure(String message) {
        super(message);
    }
}
