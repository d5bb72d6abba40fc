package dev.koopman.api.timeline;

/** Measures the runs of rows between gaps. Within a run rounding errors cancel, but for those of its ends. */
final class RunSpans implements Times.Tally<RunSpans> {
    private static final long serialVersionUID = 1L;

    private final SpacingHypothesis hypothesis;
    private double span;
    private double error;
    private long steps;
    private double largest;

    // The run that the pass is in.
    private double start = Double.NaN;
    private double end = Double.NaN;

    /** The time before this part, if the part's first run goes on from it. */
    private double joint = Double.NaN;

    RunSpans(SpacingHypothesis hypothesis) {
        this.hypothesis = hypothesis;
    }

    @Override
    public void see(double previous, double time) {
        if (Double.isNaN(previous) || hypothesis.isGap(previous, time)) {
            span = span();
            error = error();
            start = time;
        } else {
            if (Double.isNaN(start)) {
                start = previous;
                joint = previous;
            }
            steps++;
        }
        end = time;
        largest = Math.max(largest, Math.abs(time));
    }

    @Override
    public void add(RunSpans later) {
        if (Double.isNaN(later.start)) {
            return;
        }
        // Both parts took the joint for the end of a run.
        double twice = end > start && !Double.isNaN(later.joint) ? hypothesis.digit(later.joint) : 0;
        span = span() + later.span;
        error = error() + later.error - twice;
        start = later.start;
        end = later.end;
        steps += later.steps;
        largest = Math.max(largest, later.largest);
    }

    /** Returns the time that all runs cover. */
    double span() {
        return end > start ? span + (end - start) : span;
    }

    /** Returns how far rounding may have changed that. */
    double error() {
        return end > start ? error + (hypothesis.digit(start) + hypothesis.digit(end)) / 2 : error;
    }

    long steps() {
        return steps;
    }

    double largest() {
        return largest;
    }
}
