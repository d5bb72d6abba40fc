package dev.koopman.api.features;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.lifting.Lifting;

/** A lifting that knows which observables it came from, so that an error can name them. */
public interface NamedLifting extends Lifting {
    /** Returns the words for it in a message, such as "the observables chebyshev(degree=3)". */
    String name();

    /** Returns the error for a feature that is not finite although all that it was computed from is. */
    static NumericalException notFinite(Lifting lifting, String where, int column, double value) {
        return new NumericalException((lifting instanceof NamedLifting named ? named.name() : "the observables")
                + " failed at " + where + ": the feature " + lifting.output().nameAt(column) + " is " + value
                + ". If it overflowed, start with standardize.");
    }
}
