package dev.koopman.api.matrix;

import java.util.List;

/** The G that minimises ‖X G − Y‖. Immutable. */
public final class LeastSquares {
    private final Matrix coefficients;
    private final int rank;
    private final List<Integer> dependentColumns;

    LeastSquares(Matrix coefficients, int rank, List<Integer> dependentColumns) {
        this.coefficients = coefficients;
        this.rank = rank;
        this.dependentColumns = List.copyOf(dependentColumns);
    }

    /** Returns G, with a row for each column of X and a column for each column of Y. */
    public Matrix coefficients() {
        return coefficients;
    }

    /** Returns the numerical rank of X, decided with its columns scaled to unit norm. */
    public int rank() {
        return rank;
    }

    /** Returns the columns of X that are zero or take part in a linear dependence, in rising order from 0. */
    public List<Integer> dependentColumns() {
        return dependentColumns;
    }
}
