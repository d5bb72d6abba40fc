package dev.koopman.api.timeline;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Times held against a hypothesis: runs of rows at an even step, with gaps between them. A first pass takes the step
 * from the runs' whole spans, and a second, this tally, checks every time against it.
 */
final class EvenGridFit implements Times.Tally<EvenGridFit> {
    /** The share of a step by which a clock may waver and still count as even. */
    static final double JITTER = 0.01;

    /** So many equal gaps in a row are a second rate, not missing samples. */
    private static final int SECOND_RATE = 16;

    /** With more than one gap in so many steps that is no whole number of steps, the times are simply uneven. */
    private static final double STEPS_PER_ODD_GAP = 10;

    /** Where the last digit is worth over half a step, fewer odd steps than this are skipped or doubled rows. */
    private static final int MIN_ROUNDED_STEPS = 5;

    /** Where it is worth over a quarter, runs of fewer steps than this between gaps would fit any grid. */
    private static final double MIN_COARSE_RUN = 50;

    private static final long serialVersionUID = 1L;

    private final SpacingHypothesis hypothesis;
    private final RunSpans spans;
    private final double steps;
    private final double runStep;
    private final double stepError;

    private boolean fits;
    private long gaps;
    private long oddGaps;
    private long skipped;
    private double gapSpan;
    private long irregular;
    private double coarsest;
    private double worst;

    // The run that the pass is in. One that a part starts within is checked from there.
    private double start = Double.NaN;
    private long index;
    private double lastGap;
    private int equalGaps;

    /** What this part has of an episode that began before it. */
    private final Stretch head = new Stretch();

    private Stretch episode = head;

    /** The steps and the gaps of an episode, or of a part of one. */
    private static final class Stretch implements Serializable {
        private static final long serialVersionUID = 1L;

        boolean begins;
        long steps;
        long gaps;

        /** An episode of nothing but gaps has a rate of its own. */
        boolean fits() {
            return !begins || steps > 0 || gaps < 3;
        }
    }

    private EvenGridFit(SpacingHypothesis hypothesis, RunSpans spans) {
        this.hypothesis = hypothesis;
        this.spans = spans;
        steps = (double) spans.steps();
        runStep = spans.span() / steps;
        stepError = spans.error() / steps;
        fits = runStep > 0 && Double.isFinite(runStep);
    }

    static EvenGridFit of(Times times, SpacingHypothesis hypothesis) {
        EvenGridFit grid = new EvenGridFit(hypothesis, times.gather(new RunSpans(hypothesis)));
        return grid.fits ? times.gather(grid) : grid;
    }

    @Override
    public void see(double previous, double time) {
        if (!fits) {
            return;
        }
        if (Double.isNaN(previous) || hypothesis.isGap(previous, time)) {
            if (Double.isNaN(previous)) {
                fits = episode.fits();
                episode = new Stretch();
                episode.begins = true;
                equalGaps = 0;
            } else {
                checkGap(time - previous, hypothesis.digit(previous, time));
            }
            start = time;
            index = 0;
            return;
        }
        start = Double.isNaN(start) ? previous : start;
        episode.steps++;
        equalGaps = 0;
        double digit = hypothesis.digit(previous, time);
        double slack = JITTER * runStep + 4 * Math.ulp(time);
        double drift = (double) ++index * stepError;
        double distance = Math.abs(time - start - (double) index * runStep);
        fits = distance <= (digit + hypothesis.digit(start)) / 2 + drift + slack
                && Math.abs(time - previous - runStep) <= Math.max(0.999 * digit, 2 * slack);
        irregular += Math.abs(time - previous - hypothesis.usual()) > 0.4 * hypothesis.usual() ? 1 : 0;
        coarsest = Math.max(coarsest, digit);
        worst = Math.max(worst, distance > 8 * Math.ulp(time) ? distance : 0);
    }

    @Override
    public void add(EvenGridFit later) {
        episode.steps += later.head.steps;
        episode.gaps += later.head.gaps;
        if (later.episode.begins) {
            fits &= episode.fits();
            episode = later.episode;
        }
        fits &= later.fits;
        gaps += later.gaps;
        oddGaps += later.oddGaps;
        skipped += later.skipped;
        gapSpan += later.gapSpan;
        irregular += later.irregular;
        coarsest = Math.max(coarsest, later.coarsest);
        worst = Math.max(worst, later.worst);
    }

    /** Returns whether the hypothesis holds, and is a likely one. */
    boolean fits() {
        boolean coarse = coarsest > exactStep() / 2;

        return fits
                && episode.fits()
                && STEPS_PER_ODD_GAP * (double) oddGaps <= steps
                && !(coarse && irregular < MIN_ROUNDED_STEPS)
                && !(coarsest > exactStep() / 4 && MIN_COARSE_RUN * (double) gaps > steps);
    }

    /** Returns the step, in the fewest digits that the times' own rounding error allows. */
    double step() {
        double step = exactStep();
        double error = 2 * Math.ulp(spans.largest()) * (double) (gaps + 1) / steps + 4 * Math.ulp(step);
        for (int digits = 1; digits < 16; digits++) {
            double shorter = new BigDecimal(step).round(new MathContext(digits)).doubleValue();
            if (Math.abs(shorter - step) <= error) {
                return shorter;
            }
        }
        return step;
    }

    /** Returns whether the times cannot tell another step from theirs. */
    boolean allows(double other) {
        return Math.abs(other - exactStep()) <= stepError + 2 * worst / steps + 1e-6 * exactStep();
    }

    boolean hasGaps() {
        return gaps > 0;
    }

    boolean hasOnlyWholeGaps() {
        return oddGaps == 0;
    }

    SpacingHypothesis hypothesis() {
        return hypothesis;
    }

    /** Returns the largest distance of a time from the grid, in steps. */
    double scatter() {
        return worst / exactStep();
    }

    /** Returns by how much a step may differ from the grid's. */
    double tolerance() {
        return Math.max(coarsest, 2 * JITTER * exactStep());
    }

    /** Gaps that are whole steps count too. */
    private double exactStep() {
        return hasOnlyWholeGaps() ? (spans.span() + gapSpan) / (steps + (double) (gaps + skipped)) : runStep;
    }

    private void checkGap(double length, double digit) {
        double multiple = Math.rint(length / runStep);
        double slack = digit + multiple * (stepError + 2 * worst / steps) + 2 * JITTER * runStep;
        oddGaps += Math.abs(length - multiple * runStep) > Math.min(slack, digit + 0.1 * runStep) ? 1 : 0;
        gaps++;
        episode.gaps++;
        gapSpan += length;
        skipped += (long) Math.min(multiple - 1, 1e12);
        equalGaps = multiple == lastGap ? equalGaps + 1 : 1;
        lastGap = multiple;
        fits = equalGaps < SECOND_RATE;
    }
}
