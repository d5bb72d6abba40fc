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

    /** For each row from the second on, the filtered slope and its covariances with the value and with itself. */
    private final double[] slope;

    private final double[] crossVariance;
    private final double[] slopeVariance;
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
        slope = new double[times.length];
        crossVariance = new double[times.length];
        slopeVariance = new double[times.length];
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
        // The pull of all later samples on a row's value and slope.
        double onValue = 0;
        double onSlope = 0;
        for (int row = times.length - 1; row >= 1; row--) {
            slopes[row] = slope[row] + crossVariance[row] * onValue + slopeVariance[row] * onSlope;
            if (row > 1) {
                onValue += surprise[row] - valueGain[row] * onValue - slopeGain[row] * onSlope;
                onSlope += (times[row] - times[row - 1]) * onValue;
            }
        }
        // The second derivative is onSlope at the second sample, and falls linearly to 0 at the first.
        slopes[0] = slopes[1] - (times[1] - times[0]) * onSlope / 2;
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
        slope[1] = (values[1] - values[0]) / step;
        crossVariance[1] = smoothing / step;
        slopeVariance[1] = 2 * smoothing / (step * step) + step / 3;
        squares = 0;
        logDeterminant = 0;
        double product = 1; // One logarithm serves many rows.
        for (int row = 2; row < times.length; row++) {
            step = times[row] - times[row - 1];
            double cross = crossVariance[row - 1] + step * (slopeVariance[row - 1] + step / 2);
            variance += step * (crossVariance[row - 1] + cross - step * step / 6);
            value += step * slope[row - 1];

            double innovation = values[row] - value;
            double total = variance + smoothing;
            surprise[row] = innovation / total;
            valueGain[row] = variance / total;
            slopeGain[row] = cross / total;
            value += valueGain[row] * innovation;
            slope[row] = slope[row - 1] + slopeGain[row] * innovation;
            variance = smoothing * valueGain[row];
            crossVariance[row] = smoothing * slopeGain[row];
            slopeVariance[row] = slopeVariance[row - 1] + step - cross * slopeGain[row];

            squares += innovation * surprise[row];
            product *= total;
            if (product > 1e100 || product < 1e-100 || row == times.length - 1) {
                logDeterminant += Math.log(product);
                product = 1;
            }
        }
    }
}
