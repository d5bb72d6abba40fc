package dev.koopman.spark;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * How the rows are spaced, by the rules for a local file in a form that merges: runs of rows at an even step, with gaps
 * between them. One job takes the step from the runs' spans, and another checks every time against it.
 *
 * @param step the step in the clock's counts: a typical one if the times are uneven, and NaN if no episode has two
 * @param longestStep the most that two times may differ without a gap between them
 */
record Spacing(boolean even, double step, double longestStep) implements Serializable {
    /** The share of a step by which two times' difference may waver. */
    private static final double JITTER = 0.02;

    /** So many equal gaps in a row are a second rate, not missing samples. */
    private static final int SECOND_RATE = 16;

    /** Takes the partitions' surveys, and for each the time before its first row. */
    static Spacing of(JavaRDD<Rows> sorted, int time, boolean mayBeRounded, List<Survey> surveys, double[] before) {
        double usual = Survey.usualStep(surveys, before);
        Spacing uneven = new Spacing(false, usual, Double.POSITIVE_INFINITY);
        if (Double.isNaN(usual)) {
            return uneven;
        }
        double recorded = mayBeRounded ? Survey.lastDigit(surveys) : 0;
        double rounding = Math.ulp(Survey.largest(surveys));
        // Where the last digit is worth more than half a step, an odd step is taken as a skipped sample.
        double digit = (recorded > 0.501 * usual ? 0 : recorded) + 4 * rounding;
        double longest = Math.max(1.5 * usual, usual + 1.001 * digit);

        Tally first = tally(sorted, time, before, new Grid(usual, longest, digit, 0));
        double step = first.span / (double) first.steps;
        double drift = (double) first.runs * (digit + JITTER * step) / (double) first.steps;
        Tally second = tally(sorted, time, before, new Grid(step, longest, digit, drift));
        if (second.misfits > 0 || 10 * second.oddGaps > second.steps) {
            return uneven;
        }
        if (second.oddGaps == 0) {
            step = (second.span + second.gapSpan) / ((double) second.steps + second.gapSteps);
        }
        double error = 2 * rounding * (double) (second.gaps + 1) / (double) second.steps + 4 * Math.ulp(step);
        return new Spacing(true, shortest(step, error), longest);
    }

    /** Returns the samples that were skipped between two times of an episode, the first of which may be NaN. */
    long skipped(double previous, double time) {
        return time - previous > longestStep
                ? Math.max(1, Math.round(Math.min((time - previous) / step, 1e12)) - 1)
                : 0;
    }

    private static Tally tally(JavaRDD<Rows> sorted, int time, double[] before, Grid grid) {
        Tally all = new Tally();
        Jobs.each(sorted, (index, rows) -> grid.tally(rows, rows.columns[time], before[index]))
                .forEach(all::add);
        return all;
    }

    private static double shortest(double step, double error) {
        for (int digits = 1; digits < 16; digits++) {
            double shorter = new BigDecimal(step).round(new MathContext(digits)).doubleValue();
            if (Math.abs(shorter - step) <= error) {
                return shorter;
            }
        }
        return step;
    }

    /** An even grid, with what a time may be off it: by its last digit, and by the step's error for each step. */
    private record Grid(double step, double longestStep, double digit, double drift) implements Serializable {
        Tally tally(Rows rows, double[] times, double before) {
            Tally tally = new Tally();
            double previous = before;
            double start = before;
            int index = 0;
            double lastGap = 0;
            int equalGaps = 0;
            for (int row = 0; row < times.length; row++) {
                if (row > 0 && rows.episodes[row] != rows.episodes[row - 1]) {
                    previous = Double.NaN;
                }
                double time = times[row];
                if (Double.isNaN(time)) {
                    continue;
                }
                double length = time - previous;
                if (length <= longestStep) {
                    index++;
                    equalGaps = 0;
                    tally.steps++;
                    boolean fits = Math.abs(length - step) <= Math.max(digit, JITTER * step)
                            && Math.abs(time - start - index * step) <= digit + index * drift + JITTER * step;
                    tally.misfits += fits ? 0 : 1;
                } else {
                    tally.endRun(index, start);
                    start = time;
                    index = 0;
                }
                if (length > longestStep) {
                    double multiple = Math.rint(length / step);
                    double slack = digit + Math.min(multiple * drift + JITTER * step, 0.1 * step);
                    equalGaps = multiple == lastGap ? equalGaps + 1 : 1;
                    lastGap = multiple;
                    tally.gaps++;
                    tally.gapSpan += length;
                    tally.gapSteps += multiple;
                    tally.oddGaps += Math.abs(length - multiple * step) > slack ? 1 : 0;
                    tally.misfits += equalGaps < SECOND_RATE ? 0 : 1;
                }
                previous = time;
                tally.end = time;
            }
            tally.endRun(index, start);
            return tally;
        }
    }

    private static final class Tally implements Serializable {
        private static final long serialVersionUID = 1L;

        /** The last time of the run that is being read. */
        double end;

        double span;
        long steps;
        long runs;
        long misfits;
        double gapSpan;
        double gapSteps;
        long gaps;
        long oddGaps;

        void endRun(int runSteps, double start) {
            if (runSteps > 0) {
                span += end - start;
                runs++;
            }
        }

        void add(Tally other) {
            span += other.span;
            steps += other.steps;
            runs += other.runs;
            misfits += other.misfits;
            gapSpan += other.gapSpan;
            gapSteps += other.gapSteps;
            gaps += other.gaps;
            oddGaps += other.oddGaps;
        }
    }
}
