package dev.koopman.api.timeline;

/** Measures the runs of rows from one gap to the next. Rounding makes them about equally long, and skipping does not. */
final class GapRegularity implements Times.Tally<GapRegularity> {
    private static final long serialVersionUID = 1L;

    private final SpacingHypothesis hypothesis;
    private long shortest = Long.MAX_VALUE;
    private long longest;

    // The run that this part starts within, once it has ended.
    private long headSteps = -1;
    private boolean headEndsInGap;

    // The run that the pass is in.
    private long steps;
    private boolean followsGap;

    private GapRegularity(SpacingHypothesis hypothesis) {
        this.hypothesis = hypothesis;
    }

    /** Returns whether a grid's gaps come at a regular beat. Ties in rounding and a loop's own timing shift it a bit. */
    static boolean isRegular(Times times, EvenGridFit grid) {
        GapRegularity runs = times.gather(new GapRegularity(grid.hypothesis()));
        return (double) runs.longest <= 1.25 * (double) runs.shortest + 2;
    }

    @Override
    public void see(double previous, double time) {
        if (Double.isNaN(previous) || hypothesis.isGap(previous, time)) {
            endRun(!Double.isNaN(previous));
        } else {
            steps++;
        }
    }

    @Override
    public void add(GapRegularity later) {
        if (later.headSteps >= 0) {
            steps += later.headSteps;
            endRun(later.headEndsInGap);
            followsGap = later.followsGap;
        }
        steps += later.steps;
        shortest = Math.min(shortest, later.shortest);
        longest = Math.max(longest, later.longest);
    }

    private void endRun(boolean inGap) {
        if (headSteps < 0) {
            headSteps = steps;
            headEndsInGap = inGap;
        } else if (followsGap && inGap) {
            shortest = Math.min(shortest, steps);
            longest = Math.max(longest, steps);
        }
        steps = 0;
        followsGap = inGap;
    }
}
