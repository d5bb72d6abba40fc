package dev.koopman.api.matrix;

import java.util.List;

/**
 * The G that minimises ‖X G − Y‖.
 *
 * @param coefficients G, with a row for each column of X and a column for each column of Y
 * @param rank the numerical rank of X, decided with its columns scaled to unit norm
 * @param dependentColumns the columns of X that are zero or take part in a linear dependence, in rising order
 */
public record LeastSquares(Matrix coefficients, int rank, List<Integer> dependentColumns) {
    /** Copies the list. */
    public LeastSquares {
        dependentColumns = List.copyOf(dependentColumns);
    }
}
