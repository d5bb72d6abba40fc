package dev.koopman.differentiation;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses a trend filter's penalty by the Bayesian information criterion, ‖y − x‖² / σ² + knots · log(samples) / degree, with σ
 * from the cross-validated smoothing spline.
 *
 * <p>The search has a bounded cost. A long signal is first averaged in bins, which stay narrower than that spline's
 * reach so that they lose no detail. If there are still too many, a few stretches stand for the whole.
 */
final class TrendPenalty {
    /** Each penalty that is tried costs a solve, so a long signal is judged on stretches of so many samples in all. */
    private static final int MAX_SAMPLES = 4096;

    private static final int STRETCHES = 8;

    /** The ratio of one penalty that is tried to the last. */
    private static final double GROWTH = 2;

    /** What the spline's cross-validation charges for a degree of freedom. */
    private static final double MIN_KNOT_COST = 2.8;

    private TrendPenalty() {}

    /** Returns the penalty for a trend of this degree, in the signal's units, or 0 if the signal has no noise. */
    static double choose(Signal signal, int degree) {
        SplineSmoother.Fit spline = new SplineSmoother(signal).crossValidated();
        double noise = Math.sqrt(spline.noiseVariance());
        if (spline.isExact()) {
            return 0;
        }
        double reach = spline.reach();
        int width = (int) Math.max(1, Math.min(reach / 2, Math.ceil((double) signal.size() / MAX_SAMPLES)));
        List<Signal> stretches = stretches(signal, width);
        List<TrendSolver> solvers = stretches.stream()
                .map(stretch -> new TrendSolver(stretch, degree))
                .toList();
        double variance = noise * noise / width;
        // A trend of higher degree bends between two samples by several neighbouring knots, which share one cost.
        double knotCost = Math.max(
                MIN_KNOT_COST, Math.log(stretches.size() * stretches.get(0).size()) / degree);

        // Over a length of L, noise alone holds a knot against a penalty of about σ L^(degree + ½).
        double least = 0.1 * noise * Math.pow(Math.max(1, reach / 2), degree + 0.5) / width;
        double best = least;
        double bestScore = Double.POSITIVE_INFINITY;
        for (double penalty = least; ; penalty *= GROWTH) {
            double misfit = 0;
            double knots = 0;
            for (TrendSolver solver : solvers) {
                solver.solve(penalty);
                misfit += solver.squaredError() / variance;
                knots += solver.knots();
            }
            if (misfit + knotCost * knots < bestScore) {
                best = penalty;
                bestScore = misfit + knotCost * knots;
            }
            // The misfit only grows from here, and nothing changes once the last knot has gone.
            if (misfit >= bestScore || knots < 0.5) {
                return best * width;
            }
        }
    }

    private static List<Signal> stretches(Signal signal, int width) {
        int bins = signal.size() / width;
        if (bins <= MAX_SAMPLES) {
            return List.of(signal.binned(0, bins, width));
        }
        int each = MAX_SAMPLES / STRETCHES;
        int stride = (bins - each) / (STRETCHES - 1) * width;
        return IntStream.range(0, STRETCHES)
                .mapToObj(stretch -> signal.binned(stretch * stride, each, width))
                .toList();
    }
}
