package dev.koopman.api.fit;

import dev.koopman.api.data.Schema;
import dev.koopman.api.lifting.Lifting;

/** What a regressor may know of the fit that it is part of. The pipeline implements it. */
public interface FitContext {
    /** Returns the schema of the measured data. */
    Schema schema();

    /** Returns the lifting whose features the regressor works on. */
    Lifting lifting();

    /** Returns the backend, the threads and the progress listener. */
    Execution execution();

    /** Returns whether each row holds the next row's inputs, as it does in a fit with feedthrough. */
    default boolean hasFeedthrough() {
        return false;
    }
}
