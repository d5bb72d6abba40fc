package dev.koopman.control;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.util.Arrays;
import java.util.List;

/** Checks and products of the plain arrays that a control loop passes. */
final class Vectors {
    private Vectors() {}

    /** Refuses anything but a finite value for each name. */
    static void require(double[] values, List<String> names, String what) {
        requireLength(values, names, what);
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new DataException(what + " has " + values[i] + " for " + names.get(i));
            }
        }
    }

    /** Refuses anything but a finite value, or NaN for a missing one, for each name. */
    static void requireMeasurement(double[] values, List<String> names) {
        requireLength(values, names, "the measurement");
        for (int i = 0; i < values.length; i++) {
            if (Double.isInfinite(values[i])) {
                throw new DataException(
                        "the measurement of " + names.get(i) + " is infinite: give NaN for a missing one");
            }
        }
    }

    static void requireLength(double[] values, List<String> names, String what) {
        if (values.length != names.size()) {
            throw new DataException(what + " has " + Wording.count(values.length, "value") + ", and needs "
                    + names.size() + " for " + Wording.list(names));
        }
    }

    /** Returns a value for each name, where a single one stands for all. */
    static double[] spread(double[] values, List<String> names, String what) {
        if (values.length == 1) {
            return filled(names.size(), values[0]);
        }
        requireLength(values, names, what);
        return values.clone();
    }

    static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    static double[] reciprocals(double[] values) {
        return Arrays.stream(values).map(value -> 1 / value).toArray();
    }

    /** Copies as many leading entries as both arrays have. */
    static void copy(double[] source, double[] target) {
        System.arraycopy(source, 0, target, 0, Math.min(source.length, target.length));
    }

    static boolean isFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the inner product of the first {@code count} entries. */
    static double dot(double[] a, double[] b, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds factor · M v to the result, where M is given by its columns. */
    static void addProduct(double factor, double[][] columns, double[] vector, double[] result) {
        for (int j = 0; j < columns.length; j++) {
            addMultiple(factor * vector[j], columns[j], result);
        }
    }

    static void addMultiple(double factor, double[] vector, double[] result) {
        for (int i = 0; i < vector.length; i++) {
            result[i] += factor * vector[i];
        }
    }

    /** Solves L x = b in place, for the first {@code count} rows of a lower triangle L. */
    static void solveLower(double[][] rows, int count, double[] vector) {
        for (int k = 0; k < count; k++) {
            vector[k] = (vector[k] - dot(rows[k], vector, k)) / rows[k][k];
        }
    }

    /** Solves Lᵀ x = b in place. */
    static void solveLowerTransposed(double[][] rows, int count, double[] vector) {
        for (int k = count - 1; k >= 0; k--) {
            double[] row = rows[k];
            double solved = vector[k] / row[k];
            vector[k] = solved;
            for (int j = 0; j < k; j++) {
                vector[j] -= solved * row[j];
            }
        }
    }
}
