package dev.koopman.nn;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.List;

/** Each column's mean and standard deviation. That of a column which is constant to rounding is zero. */
final class Scaling {
    private final double[] means;
    private final double[] deviations;

    /** Measures the columns of the tables together. */
    Scaling(List<Matrix> tables) {
        int columns = tables.get(0).columns();
        means = new double[columns];
        deviations = new double[columns];
        for (int j = 0; j < columns; j++) {
            int column = j;
            double[] values = tables.stream()
                    .flatMapToDouble(table -> Arrays.stream(table.column(column)))
                    .toArray();
            double mean =
                    Arrays.stream(values).map(value -> value / values.length).sum();
            Arrays.setAll(values, i -> values[i] - mean);
            double deviation = Matrix.columnOf(values).norm() / Math.sqrt(values.length);
            means[j] = mean;
            deviations[j] = deviation > 8 * Math.ulp(mean) ? deviation : 0;
        }
    }

    double[] means() {
        return means.clone();
    }

    double[] deviations() {
        return deviations.clone();
    }

    /** Returns 1 / deviation, and zero for a constant column, which so has no effect. */
    double[] inverses() {
        return Arrays.stream(deviations)
                .map(deviation -> deviation == 0 ? 0 : 1 / deviation)
                .toArray();
    }

    /** Returns (table − centres) / deviations. */
    Matrix apply(Matrix table, double[] centres) {
        return Matrix.of(table.rows(), table.columns(), (i, j) -> table.get(i, j) - centres[j])
                .scaleColumns(inverses());
    }
}
