package dev.koopman.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.DoubleUnaryOperator;

/**
 * One explanation of the times: runs of rows at an even step, with gaps between them, recorded to some resolution. A
 * first pass takes the step from the runs' whole spans, and a second checks every time against it.
 */
final class Grid {
    /** The share of a step by which a clock may waver and still count as even. */
    private static final double JITTER = 0.01;

    /** So many equal gaps in a row are a second rate, not missing samples. */
    private static final int SECOND_RATE = 16;

    private final double usual;
    private final boolean allowsGaps;
    private final DoubleUnaryOperator resolution;
    private double span;
    private double spanError;
    private long steps;
    private double step;
    private double largest;

    private boolean fits = true;
    private long gaps;
    private long oddGaps;
    private long skipped;
    private double gapSpan;
    private long irregular;
    private double coarsest;
    private double worst;

    // The run that a pass is in.
    private double start = Double.NaN;
    private double end;
    private long index;
    private double lastGap;
    private int equalGaps;
    private long episodeSteps;
    private long episodeGaps;

    Grid(Times times, double usual, boolean allowsGaps, DoubleUnaryOperator resolution) {
        this.usual = usual;
        this.allowsGaps = allowsGaps;
        this.resolution = resolution;
        times.forEach((episode, row, previous, time) -> measure(previous, time));
        endRun();
        step = span / (double) steps;
        fits = step > 0 && Double.isFinite(step);
        if (fits) {
            times.forEach((episode, row, previous, time) -> check(previous, time));
            endEpisode();
        }
        if (fits && oddGaps == 0) {
            step = (span + gapSpan) / (double) (steps + gaps + skipped);
        }
    }

    /** Returns whether the explanation holds, and is a likely one. */
    boolean fits() {
        boolean coarse = coarsest > step / 2;
        // With digits this coarse, a few odd steps are skipped or doubled rows, and short runs would fit anything.
        return fits
                && 10 * oddGaps <= steps
                && !(coarse && irregular < 5)
                && !(coarsest > step / 4 && 50 * gaps > steps);
    }

    /** Returns the step, in the fewest digits that the times' own rounding error allows. */
    double step() {
        double error = 2 * Math.ulp(largest) * (gaps + 1) / (double) steps + 4 * Math.ulp(step);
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
        return Math.abs(other - step) <= (spanError + 2 * worst) / (double) steps + 1e-6 * step;
    }

    boolean hasGaps() {
        return gaps > 0;
    }

    /** Returns the largest distance of a time from the grid, in steps. */
    double scatter() {
        return worst / step;
    }

    boolean isGap(double previous, double time) {
        return allowsGaps && time - previous > 1.5 * usual && time - previous > usual + 1.001 * coarser(previous, time);
    }

    private void measure(double previous, double time) {
        if (Double.isNaN(previous) || isGap(previous, time)) {
            endRun();
            start = time;
        } else {
            steps++;
        }
        end = time;
        largest = Math.max(largest, Math.abs(time));
    }

    private void endRun() {
        if (end > start) {
            span += end - start;
            spanError += (resolution.applyAsDouble(start) + resolution.applyAsDouble(end)) / 2;
        }
    }

    private void check(double previous, double time) {
        if (!fits) {
            return;
        }
        if (Double.isNaN(previous) || isGap(previous, time)) {
            if (Double.isNaN(previous)) {
                endEpisode();
            } else {
                checkGap(time - previous, coarser(previous, time));
            }
            start = time;
            index = 0;
            return;
        }
        episodeSteps++;
        equalGaps = 0;
        double digit = coarser(previous, time);
        double slack = JITTER * step + 4 * Math.ulp(time);
        double drift = (double) ++index * spanError / (double) steps;
        double distance = Math.abs(time - start - (double) index * step);
        fits = distance <= (digit + resolution.applyAsDouble(start)) / 2 + drift + slack
                && Math.abs(time - previous - step) <= Math.max(0.999 * digit, 2 * slack);
        irregular += Math.abs(time - previous - usual) > 0.4 * usual ? 1 : 0;
        coarsest = Math.max(coarsest, digit);
        worst = Math.max(worst, distance > 8 * Math.ulp(time) ? distance : 0);
    }

    private void checkGap(double length, double digit) {
        double multiple = Math.rint(length / step);
        double slack = digit + multiple * (spanError + 2 * worst) / (double) steps + 2 * JITTER * step;
        oddGaps += Math.abs(length - multiple * step) > Math.min(slack, digit + 0.1 * step) ? 1 : 0;
        gaps++;
        episodeGaps++;
        gapSpan += length;
        skipped += (long) Math.min(multiple - 1, 1e12);
        equalGaps = multiple == lastGap ? equalGaps + 1 : 1;
        lastGap = multiple;
        fits = equalGaps < SECOND_RATE;
    }

    /** An episode of nothing but gaps has a rate of its own. */
    private void endEpisode() {
        fits &= episodeSteps > 0 || episodeGaps < 3;
        episodeSteps = 0;
        episodeGaps = 0;
        equalGaps = 0;
    }

    private double coarser(double previous, double time) {
        return resolution.applyAsDouble(Math.abs(previous) > Math.abs(time) ? previous : time);
    }
}
