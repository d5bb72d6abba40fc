package dev.koopman.differentiation;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The slope, at each sample, of the least-squares polynomial through a window of samples around it. Near an end the
 * window stays inside the data. The fit uses polynomials that are orthonormal on the window's own times, so that it is
 * well conditioned at any degree and spacing.
 */
final class LocalPolynomials {
    private final int window;
    private final double[] nodes;

    /** The orthonormal polynomials and their slopes, as [degree][sample in the window]. */
    private final double[][] basis;

    private final double[][] slopes;
    private final double[] weights;
    private double halfWidth = 1;

    private LocalPolynomials(int window, int degree) {
        this.window = window;
        nodes = new double[window];
        basis = new double[degree + 1][window];
        slopes = new double[degree + 1][window];
        weights = new double[window];
        Arrays.fill(basis[0], 1 / Math.sqrt(window));
    }

    /** Differentiates each column, with an odd window of more samples than the degree. */
    static Matrix differentiate(Matrix values, double[] times, int window, int degree) {
        int rows = values.rows();
        double[] samples = values.toColumnMajor();
        double[] derivatives = new double[samples.length];
        LocalPolynomials fit = new LocalPolynomials(window, degree);
        boolean even = isGrid(times);
        for (int row = 0; row < rows; row++) {
            Progress.checkInterrupt();
            int first = Math.max(0, Math.min(row - window / 2, rows - window));
            boolean moved = first > 0 && row - first == window / 2;
            if (row == 0 || (moved && !even)) {
                fit.placeAt(times, first);
            }
            if (!(moved && even)) {
                fit.weighFor(row - first);
            }
            for (int offset = 0; offset < samples.length; offset += rows) {
                derivatives[offset + row] = fit.slope(samples, offset + first, samples[offset + row]);
            }
        }
        return Matrix.wrap(rows, values.columns(), derivatives);
    }

    /** Returns the slope at the first of some samples, one unit of time apart, of the polynomial fitted to them all. */
    static double firstSlope(double[] samples, int degree) {
        LocalPolynomials fit = new LocalPolynomials(samples.length, degree);
        fit.placeAt(IntStream.range(0, samples.length).asDoubleStream().toArray(), 0);
        fit.weighFor(0);
        return fit.slope(samples, 0, samples[0]);
    }

    private static boolean isGrid(double[] times) {
        for (int row = 0; row < times.length; row++) {
            if (times[row] != row * times[1]) {
                return false;
            }
        }
        return true;
    }

    /** Builds the basis by Arnoldi's recurrence on the window's times, mapped to [−1, 1]. */
    private void placeAt(double[] times, int first) {
        halfWidth = (times[first + window - 1] - times[first]) / 2;
        Arrays.setAll(nodes, i -> (times[first + i] - times[first]) / halfWidth - 1);
        for (int k = 1; k < basis.length; k++) {
            double[] next = basis[k];
            double[] nextSlope = slopes[k];
            for (int i = 0; i < window; i++) {
                next[i] = nodes[i] * basis[k - 1][i];
                nextSlope[i] = basis[k - 1][i] + nodes[i] * slopes[k - 1][i];
            }
            // The second round removes what rounding left of the first.
            for (int j = 0; j < 2 * k; j++) {
                double overlap = dot(next, basis[j % k]);
                for (int i = 0; i < window; i++) {
                    next[i] -= overlap * basis[j % k][i];
                    nextSlope[i] -= overlap * slopes[j % k][i];
                }
            }
            double norm = Math.sqrt(dot(next, next));
            for (int i = 0; i < window; i++) {
                next[i] /= norm;
                nextSlope[i] /= norm;
            }
        }
    }

    private void weighFor(int place) {
        Arrays.fill(weights, 0);
        for (int k = 1; k < basis.length; k++) {
            double slope = slopes[k][place] / halfWidth;
            for (int i = 0; i < window; i++) {
                weights[i] += slope * basis[k][i];
            }
        }
    }

    /** The weights sum to zero, so taking off the level changes nothing but the rounding under a large offset. */
    private double slope(double[] samples, int from, double level) {
        double sum = 0;
        for (int i = 0; i < window; i++) {
            sum += weights[i] * (samples[from + i] - level);
        }
        return sum;
    }

    private static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }
}
