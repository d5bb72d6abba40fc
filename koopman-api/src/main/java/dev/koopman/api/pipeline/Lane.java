package dev.koopman.api.pipeline;

import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.tiling.RowBuffer;

/** One thread's share of a pass. It adds the pairs of the buffers that it is dealt to a reducer of its own. */
interface Lane {
    /** Takes the pairs that end in the buffer's new rows. {@code firstPair} counts those before them in the pass. */
    void add(RowBuffer buffer, long firstPair);

    /** Gives the {@link RowReducer} whatever it has not had yet. No buffer follows. */
    default void finish() {}

    /** Returns the sum of the pairs' weights. */
    double weight();

    /** Returns each column's sum over the weighted pairs: real parts, then imaginary. It may be empty if a feature is constant. */
    double[] sums();
}
