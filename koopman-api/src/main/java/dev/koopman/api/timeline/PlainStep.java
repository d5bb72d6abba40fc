package dev.koopman.api.timeline;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks for a step or a rate of few digits, such as 0.0125 or 1/30, whose grid rounds to every recorded time. */
final class PlainStep implements Times.Tally<PlainStep> {
    private static final long serialVersionUID = 1L;
    private static final int MAX_DIGITS = 4;

    private final SpacingHypothesis hypothesis;
    private final TimePrecision precision;
    private final double estimate;
    private final boolean bridgesGaps;
    private final double[] candidates;
    private final boolean[] refuted;
    private int standing;

    /** What this part has of a run that began before it. */
    private final Run head;

    private Run run;

    /** For each candidate, the bounds that the rows so far put on the true time of a run's first row. */
    private static final class Run implements Serializable {
        private static final long serialVersionUID = 1L;

        final double[] earliest;
        final double[] latest;
        double steps;

        Run(int candidates) {
            earliest = new double[candidates];
            latest = new double[candidates];
            Arrays.fill(earliest, Double.NEGATIVE_INFINITY);
            Arrays.fill(latest, Double.POSITIVE_INFINITY);
        }
    }

    private PlainStep(EvenGridFit grid, TimePrecision precision, double[] candidates) {
        this.precision = precision;
        this.candidates = candidates;
        hypothesis = grid.hypothesis();
        estimate = grid.step();
        bridgesGaps = grid.hasOnlyWholeGaps();
        refuted = new boolean[candidates.length];
        standing = candidates.length;
        head = new Run(candidates.length);
        run = head;
    }

    /** Returns the plainest such step, or else the grid's own. */
    static double of(Times times, EvenGridFit grid, TimePrecision precision) {
        double estimate = grid.step();
        double[] candidates = IntStream.rangeClosed(1, MAX_DIGITS)
                .boxed()
                .flatMap(digits -> near(estimate, new MathContext(digits)))
                .mapToDouble(Double::doubleValue)
                .filter(grid::allows)
                .distinct()
                .toArray();
        if (candidates.length == 0 || candidates[0] == estimate) {
            return estimate;
        }
        boolean[] refuted = times.gather(new PlainStep(grid, precision, candidates)).refuted;
        return IntStream.range(0, candidates.length)
                .filter(k -> !refuted[k])
                .mapToDouble(k -> candidates[k])
                .findFirst()
                .orElse(estimate);
    }

    @Override
    public void see(double previous, double time) {
        if (standing == 0) {
            return;
        }
        boolean gap = hypothesis.isGap(previous, time);
        if (Double.isNaN(previous) || (gap && !bridgesGaps)) {
            run = new Run(candidates.length);
        } else {
            run.steps += gap ? Math.rint((time - previous) / estimate) : 1;
        }
        double error = precision.at(time) / 2 + 4 * Math.ulp(Math.abs(time) + run.steps * estimate);
        for (int k = 0; k < candidates.length; k++) {
            bound(k, time - error, time + error);
        }
    }

    @Override
    public void add(PlainStep later) {
        for (int k = 0; k < candidates.length; k++) {
            bound(k, later.head.earliest[k], later.head.latest[k]);
            refuted[k] |= later.refuted[k];
        }
        run.steps += later.head.steps;
        run = later.run == later.head ? run : later.run;
    }

    /** Takes bounds on the true time of the run's last row so far. */
    private void bound(int k, double earliest, double latest) {
        run.earliest[k] = Math.max(run.earliest[k], earliest - run.steps * candidates[k]);
        run.latest[k] = Math.min(run.latest[k], latest - run.steps * candidates[k]);
        if (!refuted[k] && run.earliest[k] > run.latest[k]) {
            refuted[k] = true;
            standing--;
        }
    }

    /** Returns the step with so many digits, and that of the rate with as many, the nearer one first. */
    private static Stream<Double> near(double step, MathContext digits) {
        BigDecimal exact = new BigDecimal(step);
        BigDecimal rate = BigDecimal.ONE.divide(exact, digits);
        return Stream.of(exact.round(digits), BigDecimal.ONE.divide(rate, MathContext.DECIMAL128))
                .map(BigDecimal::doubleValue)
                .sorted(Comparator.comparingDouble(other -> Math.abs(other - step)));
    }
}
