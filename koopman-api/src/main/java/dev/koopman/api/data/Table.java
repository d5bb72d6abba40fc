package dev.koopman.api.data;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.List;

/**
 * A named side result, such as singular values or a loss history. A report draws it without knowing the algorithm.
 *
 * @param name a name in lower case with hyphens, such as {@code singular-values}
 * @param columns the names of the columns
 * @param values a column for each name
 */
public record Table(String name, List<String> columns, Matrix values) {
    /** The name of a model's table of the {@code minimum} and {@code maximum} of each channel and input in its data. */
    public static final String TRAINING_RANGE = "training-range";

    /** The name of a model's table of the covariance of its one-step errors in z. */
    public static final String RESIDUAL_COVARIANCE = "residual-covariance";

    /** The name of the covariance of the sensors' noise, which a model with a hidden state carries. */
    public static final String MEASUREMENT_COVARIANCE = "measurement-covariance";

    /** The name of a model's table of each feature's root mean square, {@code rms}. */
    public static final String FEATURE_SIZES = "feature-sizes";

    /** The name of a model's table of its continuous eigenvalues and the standard deviations of their two parts. */
    public static final String EIGENVALUE_UNCERTAINTY = "eigenvalue-uncertainty";

    /** Checks that there is a name for each column. */
    public Table {
        columns = List.copyOf(columns);
        if (columns.size() != values.columns()) {
            throw new DataException("the table " + name + " is " + values.shape() + ", but has "
                    + Wording.count(columns.size(), "column name"));
        }
    }

    /** Returns a table of one column. */
    public static Table of(String name, String column, double... values) {
        return new Table(name, List.of(column), Matrix.columnOf(values));
    }

    /**
     * Returns a copy of the column with this name.
     *
     * @throws DataException if the values are complex
     */
    public double[] column(String column) {
        if (!columns.contains(column)) {
            throw new SpecException("the table " + name + " has no column \"" + column + "\". "
                    + Wording.alternatives(column, columns));
        }
        return values.column(columns.indexOf(column));
    }
}
