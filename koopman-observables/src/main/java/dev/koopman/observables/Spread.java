package dev.koopman.observables;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;

/** The squared lengths in the data from which a dictionary takes its default width. */
final class Spread {
    private Spread() {}

    /** Returns the mean over some rows of the squared distance to the second-nearest centre, or to the only one. */
    static double aroundCenters(Matrix rows, Matrix centers) {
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
        return mean;
    }

    /** Returns a squared length that can be divided by: 1 for data that never moves, which any width suits. */
    static double usable(Observables recipe, double squaredLength) {
        if (!Double.isFinite(squaredLength)) {
            throw new NumericalException(
                    recipe.spec() + ": the squared distances in the data overflow; give it in larger units");
        }
        return squaredLength >= Double.MIN_NORMAL ? squaredLength : 1;
    }
}
