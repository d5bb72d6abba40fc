package dev.koopman.api.timeline;

/**
 * Finds steps that differ by more than the times' last digit explains. It looks at single steps, and not at the
 * distance from the grid, where the rounding errors of a clock that adds up its step would gather.
 */
final class StepJitter implements Times.Tally<StepJitter> {
    private static final long serialVersionUID = 1L;

    /** The share of a step below which a difference is not worth a word. */
    private static final double NEGLIGIBLE = 1e-6;

    private final SpacingHypothesis hypothesis;
    private final double step;
    private double worst;

    private StepJitter(EvenGridFit grid) {
        hypothesis = grid.hypothesis();
        step = grid.step();
    }

    /** Returns the most that a step differs from the grid's, in steps, or 0 if rounding explains it. */
    static double of(Times times, EvenGridFit grid, TimePrecision precision) {
        double worst = times.gather(new StepJitter(grid)).worst;
        // Two times err by half a digit each, and the grid's own step by up to half a digit.
        return worst > 1.5 * precision.coarsest() + NEGLIGIBLE * grid.step() ? worst / grid.step() : 0;
    }

    @Override
    public void see(double previous, double time) {
        double difference = Math.abs(time - previous - step) - 4 * Math.ulp(time);
        if (difference > worst && !hypothesis.isGap(previous, time)) {
            worst = difference;
        }
    }

    @Override
    public void add(StepJitter later) {
        worst = Math.max(worst, later.worst);
    }
}
