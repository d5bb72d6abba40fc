package dev.koopman.api.matrix;

import dev.koopman.api.error.DataException;
import java.util.Arrays;

/**
 * The diagonal similarity of Parlett and Reinsch (1969). The diagonal counts towards the norms, which keeps a nearly
 * triangular matrix from being scaled so far that its eigenvectors suffer.
 */
final class Balancing {
    /** Keeps the ratio of any two factors far from overflow. */
    private static final int LARGEST_EXPONENT = 250;

    private Balancing() {}

    static double[] factors(Matrix a) {
        int size = a.rows();
        if (size != a.columns()) {
            throw new DataException("a " + a.shape() + " matrix is not square");
        }
        double[] moduli = moduli(a).toColumnMajor();
        double[] factors = new double[size];
        Arrays.fill(factors, 1);
        boolean changed = true;
        while (changed) {
            changed = false;
            for (int k = 0; k < size; k++) {
                double column = 0;
                double row = 0;
                for (int i = 0; i < size; i++) {
                    column += moduli[k * size + i];
                    row += moduli[i * size + k];
                }
                double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
                if (column > 0
                        && row > 0
                        && column * factor + row / factor < 0.95 * (column + row)
                        && Math.abs(Math.getExponent(factors[k] * factor)) <= LARGEST_EXPONENT) {
                    for (int i = 0; i < size; i++) {
                        if (i != k) {
                            moduli[k * size + i] *= factor;
                            moduli[i * size + k] /= factor;
                        }
                    }
                    factors[k] *= factor;
                    changed = true;
                }
            }
        }
        return factors;
    }

    /** Returns |re| + |im| of each entry, which is within √2 of its modulus and never below it. */
    static Matrix moduli(Matrix a) {
        return Matrix.of(a.rows(), a.columns(), (i, j) -> Math.abs(a.get(i, j)) + Math.abs(a.imag(i, j)));
    }
}
