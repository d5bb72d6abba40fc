package dev.koopman.analytics.modes;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The Koopman operator on a basis of the features' span that is orthonormal over the data. Immutable. */
final class Galerkin {
    /** Combinations of unit features that are smaller than this on the data are mostly rounding, and are left out. */
    private static final double NEGLIGIBLE = 1e-10;

    private final LinearAlgebra algebra;

    /** The basis functions' values U, and their values one step later V. */
    private final Matrix basis;

    private final Matrix image;

    /** K = Uᴴ V, the part of the operator that stays within the span. */
    private final Matrix operator;

    /** Vᴴ V. */
    private final Matrix imageGram;

    Galerkin(Matrix current, Matrix next, LinearAlgebra algebra) {
        this.algebra = algebra;
        double[] scales = inverses(current.columnNorms());
        if (Arrays.stream(scales).allMatch(scale -> scale == 0)) {
            throw new DataException("every feature is zero on this data");
        }
        Svd full = algebra.svd(current.scaleColumns(scales));
        Svd svd = full.truncate(full.rank(NEGLIGIBLE));
        basis = svd.u();
        image = algebra.multiply(next.scaleColumns(scales), svd.v()).scaleColumns(inverses(svd.values()));
        operator = algebra.multiplyAdjoint(basis, image);
        imageGram = algebra.multiplyAdjoint(image, image);
    }

    /**
     * Returns the least ‖(V − λ U) g‖ over unit g. The squared problem finds g, and the norm is then taken directly, so
     * that the result is the residual of an actual function and keeps its digits near zero.
     */
    double leastResidual(Complex point) {
        Matrix cross = operator.times(point.conjugate());
        Matrix best = algebra.hermitianEigen(cross.plus(cross.adjoint()).minus(imageGram), 1)
                .vectors();
        return algebra.multiply(image, best)
                .minus(algebra.multiply(basis, best).times(point))
                .norm();
    }

    /** Returns ⟨Kⁿ g, g⟩ for n from 0 to {@code lags}, given the values of g. */
    List<Complex> autocorrelations(Matrix values, int lags) {
        Matrix start = algebra.multiplyAdjoint(basis, values);
        Matrix moved = start;
        List<Complex> correlations = new ArrayList<>();
        for (int lag = 0; lag <= lags; lag++) {
            Progress.checkInterrupt();
            correlations.add(algebra.multiplyAdjoint(start, moved).entry(0, 0));
            moved = algebra.multiply(operator, moved);
        }
        return List.copyOf(correlations);
    }

    private static double[] inverses(double[] values) {
        return Arrays.stream(values)
                .map(value -> value >= Double.MIN_NORMAL ? 1 / value : 0)
                .toArray();
    }
}
