package dev.koopman.api.pipeline;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The covariance of a model's one-step errors, in its own coordinates, from the summary that it was fitted to. */
final class Residuals {
    private Residuals() {}

    /** Returns nothing where the summary does not determine it. */
    static Optional<Matrix> covariance(PairSummary summary, Estimate estimate, LinearAlgebra algebra) {
        Dynamics dynamics = estimate.dynamics();
        PairColumns columns = summary.columns();
        if (dynamics.isContinuous()
                || estimate.forcing().isPresent()
                || dynamics.bilinear().size() * dynamics.size() != columns.products()) {
            return Optional.empty();
        }
        int[] fitted = columns.next();
        Matrix errors;
        if (estimate.coordinates().isEmpty()) {
            errors = summary.next()
                    .minus(algebra.multiply(
                            summary.predictors(),
                            dynamics.stacked().selectRows(fitted).transpose()));
        } else if (estimate.coordinates().get().encoder() instanceof AffineMap map
                && map.offset().norm() == 0
                && columns.products() == 0
                && Arrays.equals(fitted, IntStream.range(0, columns.features()).toArray())) {
            Matrix projection = map.matrix().transpose();
            Matrix predictors = algebra.multiply(summary.current(), projection).beside(summary.inputs());
            errors = algebra.multiply(summary.next(), projection)
                    .minus(algebra.multiply(predictors, dynamics.stacked().transpose()));
            fitted = IntStream.range(0, dynamics.size()).toArray();
        } else {
            return Optional.empty();
        }
        Matrix covariance = algebra.multiplyAdjoint(errors, errors).conjugate().times(1 / summary.weight());
        // The features that were not fitted are known exactly: they take an added row and column of zeros.
        int[] source = new int[dynamics.size()];
        Arrays.fill(source, fitted.length);
        for (int k = 0; k < fitted.length; k++) {
            source[fitted[k]] = k;
        }
        Matrix padded = covariance.beside(Matrix.zeros(fitted.length, 1)).above(Matrix.zeros(1, fitted.length + 1));
        return Optional.of(padded.selectRows(source).selectColumns(source));
    }
}
