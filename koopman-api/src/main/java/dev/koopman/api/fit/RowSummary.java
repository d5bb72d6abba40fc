package dev.koopman.api.fit;

import dev.koopman.api.matrix.Matrix;

/**
 * All lifted rows, each times the root of its weight, in a size that does not grow with them. Unlike a
 * {@link PairSummary} it has the last row of each episode. Immutable.
 */
public final class RowSummary {
    private final Matrix factor;
    private final long rows;

    /** Takes the factor and the number of rows. */
    public RowSummary(Matrix factor, long rows) {
        this.factor = factor;
        this.rows = rows;
    }

    /** Returns F, with a column for each feature, such that the rows are Q F for some Q with orthonormal columns. */
    public Matrix factor() {
        return factor;
    }

    /** Returns how many lifted rows there are. */
    public long rows() {
        return rows;
    }
}
