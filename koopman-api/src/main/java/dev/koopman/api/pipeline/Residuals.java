package dev.koopman.api.pipeline;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model's one-step regression in its own coordinates, as blocks of the summary that it was fitted to.
 *
 * @param fitted the coordinates whose next values were fitted; the others are known exactly
 * @param errors a column for each of those
 */
record Residuals(List<Integer> fitted, Matrix predictors, Matrix next, Matrix errors) {
    /** Returns nothing where the summary does not determine them. */
    static Optional<Residuals> of(PairSummary summary, Estimate estimate, LinearAlgebra algebra) {
        Dynamics dynamics = estimate.dynamics();
        PairColumns columns = summary.columns();
        if (dynamics.isContinuous()
                || estimate.forcing().isPresent()
                || dynamics.bilinear().size() * dynamics.size() != columns.products()) {
            return Optional.empty();
        }
        if (estimate.coordinates().isEmpty()) {
            return Optional.of(of(columns.next(), summary.predictors(), summary.next(), dynamics, algebra));
        }
        if (estimate.coordinates().get().encoder() instanceof AffineMap map
                && map.offset().norm() == 0
                && columns.products() == 0
                && Arrays.equals(
                        columns.next(), IntStream.range(0, columns.features()).toArray())) {
            Matrix projection = map.matrix().transpose();
            return Optional.of(of(
                    IntStream.range(0, dynamics.size()).toArray(),
                    algebra.multiply(summary.current(), projection).beside(summary.inputs()),
                    algebra.multiply(summary.next(), projection),
                    dynamics,
                    algebra));
        }
        return Optional.empty();
    }

    private static Residuals of(
            int[] fitted, Matrix predictors, Matrix next, Dynamics dynamics, LinearAlgebra algebra) {
        Matrix predicted = algebra.multiply(
                predictors, dynamics.stacked().selectRows(fitted).transpose());
        return new Residuals(Arrays.stream(fitted).boxed().toList(), predictors, next, next.minus(predicted));
    }

    /** Returns the covariance of the errors in all of so many coordinates, given the pairs' whole weight. */
    Matrix covariance(int size, double weight, LinearAlgebra algebra) {
        Matrix covariance = algebra.multiplyAdjoint(errors, errors).conjugate().times(1 / weight);
        // The coordinates that were not fitted take an added row and column of zeros.
        int count = fitted.size();
        int[] source = new int[size];
        Arrays.fill(source, count);
        for (int k = 0; k < count; k++) {
            source[fitted.get(k)] = k;
        }
        Matrix padded = covariance.beside(Matrix.zeros(count, 1)).above(Matrix.zeros(1, count + 1));
        return padded.selectRows(source).selectColumns(source);
    }
}
