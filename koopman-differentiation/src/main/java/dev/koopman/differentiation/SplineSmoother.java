package dev.koopman.differentiation;

import dev.koopman.api.data.Progress;

/**
 * Fits cubic smoothing splines to one signal. The spline is the mean of a twice-integrated white noise that is measured
 * with errors of variance λ, so a Kalman filter and smoother on its value and slope solve its banded system. Unlike a
 * Cholesky factor of that system, they stay accurate when the spline averages over many thousands of samples.
 *
 * <p>Wecker and Ansley, "The signal extraction approach to nonlinear regression and spline smoothing", JASA 78 (1983).
 */
final class SplineSmoother {
    /** The search for log λ runs from here, where the spline all but interpolates, to where it is a line. */
    private static final double LEAST_LOG_SMOOTHING = -6;

    private static final double COARSE_STEP = 2;
    private static final int REFINEMENTS = 4;

    /** The weight of a degree of freedom. With 1, cross-validation now and then follows the noise. */
    private static final double FREEDOM_COST = 1.4;

    /** The step in log λ of the central differences. */
    private static final double NUDGE = 0.01;

    private final double[] times;
    private final double[] values;

    /** For each row from the third on, the filter's innovation over its variance, and its two gains. */
    private final double[] surprise;

    private final double[] valueGain;
    private final double[] slopeGain;

    /** The filtered slope, which at the last row is the spline's. */
    private double slope;

    private double squares;
    private double logDeterminant;

    /** What the spline for one λ leaves: the sum of squared residuals, and their degrees of freedom. */
    record Fit(double smoothing, double squaredError, double residualFreedom) {
        double noiseVariance() {
            return squaredError / residualFreedom;
        }
    }

    SplineSmoother(Signal signal) {
        times = signal.times;
        values = signal.values;
        surprise = new double[times.length];
        valueGain = new double[times.length];
        slopeGain = new double[times.length];
    }

    /** Returns the fit with the least generalised cross-validation score. */
    Fit crossValidated() {
        double line = 4 * Math.log(times.length);
        Fit best = fit(line);
        for (double log = line - COARSE_STEP; log > LEAST_LOG_SMOOTHING; log -= COARSE_STEP) {
            best = better(best, fit(log));
        }
        for (int round = 1; round <= REFINEMENTS; round++) {
            double log = Math.log(best.smoothing);
            double step = Math.scalb(COARSE_STEP, -round);
            best = better(better(best, fit(log - step)), fit(log + step));
        }
        return best;
    }

    /** Returns the spline's slope at each sample. */
    double[] slopes(double smoothing) {
        filter(smoothing);
        double[] slopes = new double[times.length];
        slopes[times.length - 1] = slope;
        // The spline's second derivative is 0 at both ends, and linear between samples; the third is −pull.
        double curvature = 0;
        double pull = 0;
        for (int row = times.length - 1; row > 0; row--) {
            double step = times[row] - times[row - 1];
            pull += surprise[row] - valueGain[row] * pull - slopeGain[row] * curvature;
            double before = row > 1 ? curvature + step * pull : 0;
            slopes[row - 1] = slopes[row] - step * (before + curvature) / 2;
            curvature = before;
        }
        return slopes;
    }

    private Fit better(Fit first, Fit second) {
        return score(second) < score(first) ? second : first;
    }

    private double score(Fit fit) {
        double left = times.length - FREEDOM_COST * (times.length - fit.residualFreedom);
        return left > 0 ? fit.squaredError / (left * left) : Double.POSITIVE_INFINITY;
    }

    /**
     * With P the inverse covariance of the samples, the residuals are λ P y and have λ tr P degrees of freedom. Both
     * follow from how the filter's sums, yᵀ P y and −log det P, change with λ.
     */
    private Fit fit(double logSmoothing) {
        filter(Math.exp(logSmoothing - NUDGE));
        double lowerSquares = squares;
        double lowerLogDeterminant = logDeterminant;
        filter(Math.exp(logSmoothing + NUDGE));
        double smoothing = Math.exp(logSmoothing);
        return new Fit(
                smoothing,
                Math.max(0, smoothing * (lowerSquares - squares) / (2 * NUDGE)),
                (logDeterminant - lowerLogDeterminant) / (2 * NUDGE));
    }

    private void filter(double smoothing) {
        Progress.checkInterrupt();
        // Nothing is assumed of the first value and slope, so the first two samples set them.
        double step = times[1] - times[0];
        double value = values[1];
        double variance = smoothing;
        slope = (values[1] - values[0]) / step;
        double cross = smoothing / step;
        double slopeVariance = 2 * cross / step + step / 3;
        // Carrying the covariance's determinant lets every update add positive terms, however close two times are.
        double determinant = cross * cross + smoothing * step / 3;
        squares = 0;
        logDeterminant = 0;
        double product = 1; // One logarithm serves many rows.
        for (int row = 2; row < times.length; row++) {
            step = times[row] - times[row - 1];
            determinant += step * (variance + step * (cross + step * (slopeVariance + step / 4) / 3));
            variance += step * (2 * cross + step * (slopeVariance + step / 3));
            cross += step * (slopeVariance + step / 2);
            slopeVariance += step;
            value += step * slope;

            double innovation = values[row] - value;
            double total = variance + smoothing;
            surprise[row] = innovation / total;
            valueGain[row] = variance / total;
            slopeGain[row] = cross / total;
            value += valueGain[row] * innovation;
            slope += slopeGain[row] * innovation;
            variance = smoothing * valueGain[row];
            cross = smoothing * slopeGain[row];
            slopeVariance = (determinant + smoothing * slopeVariance) / total;
            determinant *= smoothing / total;

            squares += innovation * surprise[row];
            product *= total;
            if (product > 1e100 || product < 1e-100 || row == times.length - 1) {
                logDeterminant += Math.log(product);
                product = 1;
            }
        }
    }
}
