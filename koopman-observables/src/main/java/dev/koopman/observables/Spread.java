package dev.koopman.observables;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.matrix.Matrix;

/** The length in the data from which a dictionary takes its default width. */
final class Spread {
    private Spread() {}

    /**
     * Returns the mean over the sampled rows of the squared distance to the second-nearest centre, or to the only one.
     * For data that never moves, which any width suits, it returns 1.
     */
    static double squared(Observables recipe, Statistics data, Matrix centers) {
        Matrix rows = data.sample();
        Points points = new Points(centers, Points.Measure.SQUARED_DISTANCE);
        double[] distances = new double[points.count()];
        double mean = 0;
        for (int row = 0; row < rows.rows(); row++) {
            Progress.checkInterrupt();
            points.measure(rows.row(row), distances);
            double nearest = Double.POSITIVE_INFINITY;
            double second = Double.POSITIVE_INFINITY;
            for (double distance : distances) {
                second = Math.min(second, Math.max(nearest, distance));
                nearest = Math.min(nearest, distance);
            }
            mean += (distances.length > 1 ? second : nearest) / rows.rows();
        }
        if (!Double.isFinite(mean)) {
            throw new NumericalException(
                    recipe.spec() + ": the squared distances in the data overflow; give it in larger units");
        }
        return mean >= Double.MIN_NORMAL ? mean : 1;
    }
}
