package dev.koopman.control;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;

/** Symmetric matrices: weights and covariances. */
final class Symmetric {
    /** How far a matrix with a unit diagonal may be from symmetric and semidefinite by rounding. */
    private static final double ROUNDING = 1e-9;

    private Symmetric() {}

    static Matrix part(Matrix matrix) {
        return matrix.plus(matrix.transpose()).times(0.5);
    }

    /**
     * Returns W with Wᵀ W = M, and as many rows as M has rank. Units do not decide that rank.
     *
     * @throws SpecException if M is not symmetric and positive semidefinite
     */
    static Matrix root(Matrix matrix, String what) {
        int size = matrix.rows();
        if (size == 0 || size != matrix.columns() || matrix.isComplex() || !matrix.isFinite()) {
            throw new SpecException(what + " is " + matrix.shape() + ": it must be square, real and finite");
        }
        double[] scale = new double[size];
        Arrays.setAll(scale, i -> matrix.get(i, i) == 0 ? 1 : Math.sqrt(Math.abs(matrix.get(i, i))));
        Matrix unit = matrix.scaleRows(Vectors.reciprocals(scale)).scaleColumns(Vectors.reciprocals(scale));
        if (unit.minus(unit.transpose()).norm() > ROUNDING * size) {
            throw new SpecException(what + " is not symmetric");
        }
        HermitianEigen eigen = LinearAlgebra.standard().hermitianEigen(part(unit), size);
        double[] values = eigen.values();
        if (values[size - 1] < -ROUNDING * size) {
            throw new SpecException(what + " has a negative eigenvalue: it must be positive semidefinite");
        }
        double[] roots = Arrays.stream(values)
                .filter(value -> value > 4 * Math.ulp(values[0]))
                .map(Math::sqrt)
                .toArray();
        return eigen.vectors()
                .columnRange(0, roots.length)
                .scaleColumns(roots)
                .scaleRows(scale)
                .transpose();
    }

    /** Returns a factor with the same Wᵀ W and no more rows than columns. */
    static Matrix compress(Matrix root) {
        return root.rows() <= root.columns()
                ? root
                : LinearAlgebra.standard().qr(root).r();
    }
}
