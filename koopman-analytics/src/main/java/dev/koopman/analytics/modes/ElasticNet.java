package dev.koopman.analytics.modes;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The multi-task elastic net, by block coordinate descent. Each solve starts from the last one's coefficients.
 *
 * <pre>minimise ½ ‖Φ B − Y‖² + α ρ Σ √m ‖B(group)‖ + ½ α (1 − ρ) ‖B‖²</pre>
 *
 * <p>Here m counts a group's modes. For a conjugate pair in real form, that is exactly the penalty on the two complex
 * rows of coefficients.
 */
final class ElasticNet {
    /** A solve ends when no sweep changes the coefficients by more than this share of the penalty. */
    private static final double TOLERANCE = 1e-6;

    /** Nearly parallel columns converge slowly. A solve gets about this many multiplications; its refit is exact. */
    private static final double WORK = 2e7;

    private final double[][] gram;
    private final double[][] coefficients;

    /** Φᵀ (Y − Φ B). */
    private final double[][] correlations;

    private final double[][] proposal;
    private final int[] starts;
    private final double[] weights;

    /** A bound on the largest eigenvalue of each group's block of ΦᵀΦ. */
    private final double[] curvatures;

    private final double ratio;

    /** Takes a problem whose groups are 0, 1, …, the number of modes in each, and ρ. */
    ElasticNet(Refit problem, int[] modes, double ratio, LinearAlgebra algebra) {
        this.ratio = ratio;
        Matrix triangle = problem.triangle();
        gram = algebra.multiplyAdjoint(triangle, triangle).toArray();
        correlations = algebra.multiplyAdjoint(triangle, problem.targets()).toArray();
        coefficients = new double[gram.length][correlations[0].length];
        proposal = new double[gram.length][correlations[0].length];
        int[] groups = problem.groups();
        starts = IntStream.rangeClosed(0, groups.length)
                .filter(j -> j == 0 || j == groups.length || groups[j] != groups[j - 1])
                .toArray();
        weights = Arrays.stream(modes).mapToDouble(Math::sqrt).toArray();
        curvatures = new double[modes.length];
        Arrays.setAll(
                curvatures,
                group -> IntStream.range(starts[group], starts[group + 1])
                        .mapToDouble(i -> Arrays.stream(gram[i], starts[group], starts[group + 1])
                                .map(Math::abs)
                                .sum())
                        .max()
                        .orElseThrow());
    }

    /** Returns the least α at which B is zero. Ask before the first solve. */
    double largestPenalty() {
        return IntStream.range(0, weights.length)
                .mapToDouble(group -> norm(correlations, group) / (ratio * weights[group]))
                .max()
                .orElseThrow();
    }

    /** Returns, for each group, the norm of one mode's coefficients at this α. */
    double[] solve(double penalty) {
        double cost = (double) gram.length * gram.length * coefficients[0].length;
        double sweeps = Math.max(10, Math.min(5000, WORK / cost));
        for (int sweep = 0; sweep < sweeps; sweep++) {
            Progress.checkInterrupt();
            double change = 0;
            for (int group = 0; group < weights.length; group++) {
                change = Math.max(change, update(group, penalty));
            }
            if (change <= TOLERANCE * penalty) {
                break;
            }
        }
        return IntStream.range(0, weights.length)
                .mapToDouble(group -> norm(coefficients, group) / weights[group])
                .toArray();
    }

    /** Takes a gradient step in one group and shrinks it. Returns the largest change. */
    private double update(int group, double penalty) {
        double curvature = curvatures[group];
        int targets = coefficients[0].length;
        for (int j = starts[group]; j < starts[group + 1]; j++) {
            for (int t = 0; t < targets; t++) {
                proposal[j][t] = curvature * coefficients[j][t] + correlations[j][t];
            }
        }
        double length = norm(proposal, group);
        double threshold = penalty * ratio * weights[group];
        double factor = length <= threshold ? 0 : (1 - threshold / length) / (curvature + penalty * (1 - ratio));
        double largest = 0;
        for (int j = starts[group]; j < starts[group + 1]; j++) {
            for (int t = 0; t < targets; t++) {
                double change = factor * proposal[j][t] - coefficients[j][t];
                coefficients[j][t] = factor * proposal[j][t];
                largest = Math.max(largest, Math.abs(change));
                for (int i = 0; change != 0 && i < gram.length; i++) {
                    correlations[i][t] -= gram[j][i] * change;
                }
            }
        }
        return largest;
    }

    private double norm(double[][] rows, int group) {
        double square = 0;
        for (int j = starts[group]; j < starts[group + 1]; j++) {
            for (double value : rows[j]) {
                square += value * value;
            }
        }
        return Math.sqrt(square);
    }
}
