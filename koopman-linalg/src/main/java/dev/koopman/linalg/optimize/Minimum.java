package dev.koopman.linalg.optimize;

/** The best point that a search reached, and why it ended there. */
public final class Minimum {
    /** Why a search ended. */
    public enum Stop {
        /** The gradient vanished, or a step gained less than the tolerance. */
        CONVERGED,
        /** The iterations were used up. */
        ITERATIONS,
        /** No lower value was found even straight downhill: rounding, a kink, or values that are not finite. */
        STALLED,
        /** The monitor asked for it. */
        MONITOR,
        /** The value or the gradient at the start is not finite, so the start is returned. */
        NOT_FINITE
    }

    private final ValueAndGradient best;
    private final int iterations;
    private final int evaluations;
    private final int nonFiniteEvaluations;
    private final Stop stop;

    Minimum(ValueAndGradient best, int iterations, LineSearch search, Stop stop) {
        this.best = best;
        this.iterations = iterations;
        this.evaluations = search.evaluations();
        this.nonFiniteEvaluations = search.nonFiniteEvaluations();
        this.stop = stop;
    }

    /** Returns a copy of the point. */
    public double[] point() {
        return best.point.clone();
    }

    /** Returns the value at the point, which is never above the value at the start. */
    public double value() {
        return best.value;
    }

    /** Returns the number of steps taken. */
    public int iterations() {
        return iterations;
    }

    /** Returns how often the objective was evaluated. */
    public int evaluations() {
        return evaluations;
    }

    /** Returns how many evaluations were not finite. The search stepped back from each. */
    public int nonFiniteEvaluations() {
        return nonFiniteEvaluations;
    }

    /** Returns why the search ended. */
    public Stop stop() {
        return stop;
    }
}
