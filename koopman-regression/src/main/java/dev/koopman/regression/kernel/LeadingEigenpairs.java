package dev.koopman.regression.kernel;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * A few of the largest eigenvalues of a large symmetric matrix, by subspace iteration with Rayleigh–Ritz projection
 * (Rutishauser, 1970). It suits a spectrum that falls quickly, as that of a smooth kernel does.
 */
final class LeadingEigenpairs {
    /** The residual ‖K v − λ v‖, over the norm of K, that a dense solver would leave too. */
    private static final double TOLERANCE = 32 * Math.ulp(1.0);

    /** Vectors beyond those wanted widen the gap in the spectrum that sets the rate of convergence. */
    private static final int MIN_SPARE_VECTORS = 16;

    /** It takes a few steps at best, so a dense solver that costs less than this many is used at once. */
    private static final int MIN_STEPS = 8;

    private LeadingEigenpairs() {}

    /** Iterates where that is faster than the backend's dense solver, and else turns to that. */
    static HermitianEigen of(Matrix matrix, int count, LinearAlgebra algebra) {
        double work = 2.0 * MIN_STEPS * count * matrix.rows() * matrix.rows();
        return iterate(matrix, count, algebra.forWork(work)).orElseGet(() -> algebra.hermitianEigen(matrix, count));
    }

    /** Returns nothing as soon as it is clear that the steps would cost more than a dense solver. */
    static Optional<HermitianEigen> iterate(Matrix matrix, int count, LinearAlgebra algebra) {
        int width = 2 * count + MIN_SPARE_VECTORS;
        int steps = matrix.rows() / width;
        if (steps < MIN_STEPS) {
            return Optional.empty();
        }
        // The start changes the result only by rounding, so it needs no seed from the user.
        SplittableRandom random = new SplittableRandom(0);
        Matrix image =
                algebra.multiplyAdjoint(matrix, Matrix.of(matrix.rows(), width, (i, j) -> random.nextDouble(-1, 1)));
        double before = Double.POSITIVE_INFINITY;
        for (int left = steps - 1; left > 0 && Double.isFinite(image.norm()); left--) {
            Progress.checkInterrupt();
            Matrix basis = algebra.qr(image).q();
            image = algebra.multiplyAdjoint(matrix, basis);
            Matrix projected = algebra.multiplyAdjoint(basis, image);
            HermitianEigen ritz = algebra.hermitianEigen(projected, count);
            double[] values = ritz.values();
            double allowed = TOLERANCE * values[0];
            // The last pair converges most slowly, so the others are looked at only when it has.
            double residual = largestResidual(basis, image, ritz, count - 1, algebra);
            // The iteration finds the largest moduli, among which negative values may have displaced positive ones.
            if (residual <= allowed
                    && values[count - 1] >= -allowed
                    && largestResidual(basis, image, ritz, 0, algebra) <= allowed) {
                return Optional.of(new HermitianEigen(values, algebra.multiply(basis, ritz.vectors())));
            }
            if (residual * Math.pow(residual / before, left - 1) > allowed) {
                break;
            }
            before = residual;
        }
        return Optional.empty();
    }

    /** Returns the largest ‖K v − λ v‖ of the pairs from one on, where the image is K times the basis. */
    private static double largestResidual(
            Matrix basis, Matrix image, HermitianEigen ritz, int from, LinearAlgebra algebra) {
        double[] values = ritz.values();
        Matrix mixing = ritz.vectors().columnRange(from, values.length);
        Matrix residuals = algebra.multiply(image, mixing)
                .minus(algebra.multiply(basis, mixing.scaleColumns(Arrays.copyOfRange(values, from, values.length))));
        return Arrays.stream(residuals.columnNorms()).max().orElseThrow();
    }
}
