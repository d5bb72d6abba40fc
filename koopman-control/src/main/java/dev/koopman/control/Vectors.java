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
}
