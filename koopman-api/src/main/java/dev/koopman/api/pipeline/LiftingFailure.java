package dev.koopman.api.pipeline;

import dev.koopman.api.lifting.Lifting;

/** A feature is not finite. Only the fit knows which observables gave it, and turns this into the user's error. */
final class LiftingFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LiftingFailure(String place, Lifting lifting, int column, double value) {
        super(place + ": the feature " + lifting.output().nameAt(column) + " is " + value);
    }
}
