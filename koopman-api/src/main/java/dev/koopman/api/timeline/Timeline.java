package dev.koopman.api.timeline;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.table.OptionalFeature;
import dev.koopman.api.tiling.Matching;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** How the rows are spaced in time: evenly or not, at what step, and with which gaps. Immutable. */
public final class Timeline implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The share of a step by which a single step may differ from the usual one, when both its ends jitter. */
    public static final double STEP_JITTER = 2 * EvenGridFit.JITTER;

    /** Rounding that moves times by more than this share of a step is worth a warning. */
    private static final double FEW_DIGITS = 0.05;

    private final Schema.Sampling sampling;
    private final double step;
    private final @Nullable EvenGridFit grid;
    private final boolean snaps;
    private final double scale;

    /**
     * Takes what was found.
     *
     * @param step in the table's unit
     * @param grid what the times were found to lie on, if anything
     * @param snaps whether the recorded times are replaced by even ones
     * @param scale the data's units of time in one of the table's, which is 1 unless the user overrode the step
     */
    private Timeline(Schema.Sampling sampling, double step, @Nullable EvenGridFit grid, boolean snaps, double scale) {
        this.sampling = sampling;
        this.step = step;
        this.grid = grid;
        this.snaps = snaps;
        this.scale = scale;
    }

    /** Returns the spacing of rows that have no times. */
    public static Timeline withoutTimes(TableOptions options) {
        OptionalFeature.refuse(options, "needs a column of times: name it with --time", OptionalFeature.UNEVEN_TIMES);
        return stated(options.timeStep());
    }

    /**
     * Finds the spacing from the times.
     *
     * @param mayBeRounded whether the times may have lost digits, as counts of days and months have not
     */
    public static Timeline of(
            Times times, String column, boolean mayBeRounded, TableOptions options, List<Warning> warnings) {
        OptionalDouble given = options.timeStep();
        if (given.isPresent()) {
            OptionalFeature.refuse(
                    options, "keeps the times, and --dt overrides them: give only one", OptionalFeature.UNEVEN_TIMES);
        }
        double[] steps = StepSample.of(times);
        if (steps.length == 0) {
            return stated(expectedStep(options));
        }
        String subject = "the times in " + CellRules.quoted(column);
        EvenGridFit grid = options.unevenTimes() ? null : SpacingDetector.find(times, steps, given, mayBeRounded);
        if (grid != null) {
            return even(times, grid, subject, options, warnings);
        }
        if (given.isPresent()) {
            warnings.add(new Warning(
                    "step-overridden",
                    subject + " are uneven, but the rows count as " + Wording.number(given.getAsDouble())
                            + " apart, as --dt says. To interpolate, give --resample instead"));
            return new Timeline(Schema.Sampling.EVEN, given.getAsDouble(), null, true, 1);
        }
        times.gather(new NoRepeats());
        return new Timeline(Schema.Sampling.UNEVEN, StepSample.usual(steps), null, false, 1);
    }

    /** Returns a schema with this spacing, and with the times' unit unless their step was overridden. */
    public Schema describe(Schema schema, String unit, TableOptions options) {
        Schema timed = Matching.sameStep(scale, 1) ? schema.withTimeUnit(unit) : schema;
        OptionalDouble stated = options.resample().isPresent() ? options.resample() : options.timeStep();
        if (stated.isPresent()) {
            return timed.withTimeStep(stated.getAsDouble());
        }
        return switch (sampling) {
            case UNSTATED -> timed;
            case EVEN -> timed.withTimeStep(step);
            case UNEVEN -> timed.withUnevenTimes(step);
        };
    }

    /** Returns whether the times or the options told the step. */
    public boolean hasStep() {
        return sampling != Schema.Sampling.UNSTATED;
    }

    /** Returns the step in the table's unit: a typical one if the times are uneven. */
    public double step() {
        return step;
    }

    /** Returns the data's units of time in one of the table's. */
    public double scale() {
        return scale;
    }

    /** Returns whether the rows are one step apart in every episode, whatever their recorded times are. */
    public boolean countsRows() {
        return snaps && !hasGaps();
    }

    /** Returns whether the recorded times can be passed on as they are, in unbroken episodes. */
    public boolean isPlain() {
        return !hasGaps() && !snaps && scale == 1;
    }

    /** Returns the samples that were skipped between two recorded times, the first of which may be NaN. */
    public long skipped(double previous, double time) {
        return grid != null && grid.hypothesis().isGap(previous, time) ? samplesIn(time - previous) : 0;
    }

    /** Returns a cursor for the times that this spacing was found from. */
    public Cursor cursor() {
        return new Cursor(false, snaps);
    }

    /**
     * Returns a cursor for a stream of which only the first rows were seen. It refuses a time that does not go on as
     * they did. A step from so few rows would drift from the times, so they stay as recorded unless a step was given.
     */
    public Cursor streamCursor(TableOptions options) {
        return new Cursor(true, snaps && options.timeStep().isPresent());
    }

    /** Returns whether the times lie on no grid, and a stated step overrides them. */
    private boolean ignoresTimes() {
        return grid == null && snaps;
    }

    private boolean hasGaps() {
        return grid != null && grid.hasGaps();
    }

    private long samplesIn(double gap) {
        return Math.max(1, Math.round(Math.min(gap / step, 1e12)) - 1);
    }

    private static Timeline stated(OptionalDouble step) {
        return new Timeline(
                step.isEmpty() ? Schema.Sampling.UNSTATED : Schema.Sampling.EVEN, step.orElse(1), null, false, 1);
    }

    private static OptionalDouble expectedStep(TableOptions options) {
        Optional<Schema> model = options.model().filter(schema -> schema.sampling() == Schema.Sampling.EVEN);
        return options.timeStep().isEmpty() && model.isPresent()
                ? OptionalDouble.of(model.get().timeStep())
                : options.timeStep();
    }

    private static Timeline even(
            Times times, EvenGridFit grid, String subject, TableOptions options, List<Warning> warnings) {
        OptionalDouble given = options.timeStep();
        OptionalDouble expected = expectedStep(options);
        boolean agrees = expected.isPresent() && grid.allows(expected.getAsDouble());
        double step = agrees ? expected.getAsDouble() : grid.step();
        boolean snaps = grid.scatter() > 1e-9;
        double jitter = 0;
        if (snaps) {
            TimePrecision known = grid.hypothesis().precision();
            TimePrecision precision = known == null ? times.gather(new TimePrecision()) : known;
            step = agrees ? step : PlainStep.of(times, grid, precision);
            jitter = given.isEmpty() && grid.scatter() <= FEW_DIGITS ? StepJitter.of(times, grid, precision) : 0;
        }
        String taken = "and were taken as even, with the step " + Wording.number(step);
        if (grid.scatter() > FEW_DIGITS) {
            warnings.add(new Warning(
                    "rounded-times",
                    subject + " have few digits, " + taken + ". If samples were skipped instead, give --dt"));
        } else if (jitter > 0 && options.resample().isPresent()) {
            snaps = false; // Interpolation is only right from the times as they were.
        } else if (jitter > 0) {
            double percent =
                    new BigDecimal(100 * jitter).round(new MathContext(2)).doubleValue();
            warnings.add(new Warning(
                    "wavering-times",
                    subject + " have steps that waver by up to " + Wording.number(percent) + "%, " + taken
                            + ". To keep them as recorded, for a method that takes uneven times, give"
                            + " --uneven-times"));
        }
        double scale = given.orElse(step) / step;
        if (!Matching.sameStep(scale, 1)) {
            warnings.add(new Warning(
                    "step-overridden",
                    subject + " are " + Wording.number(step) + " apart, but the step is "
                            + Wording.number(given.orElse(step)) + ", as --dt says"));
        }
        return new Timeline(Schema.Sampling.EVEN, step, grid, snaps, scale);
    }

    private static DataException repeated() {
        return new DataException("the time is that of the row before. Remove the repeated row; or tell runs apart with"
                + " --episode; or, to count the rows as evenly spaced, give --dt or --time none");
    }

    /** Follows an episode's recorded times, and gives each row its final one. It belongs to one pass. */
    public final class Cursor {
        private final boolean checks;
        private final boolean replaces;
        private double last = Double.NaN;
        private double runStart;
        private long runIndex;
        private long timeless;

        private Cursor(boolean checks, boolean replaces) {
            this.checks = checks;
            this.replaces = replaces;
        }

        /** Starts an episode. */
        public void restart() {
            last = Double.NaN;
            timeless = 0;
        }

        /** Passes over a row that has no time. Where rows are only counted, no later time would show that it is gone. */
        public void passOver() {
            timeless += ignoresTimes() && !Double.isNaN(last) ? 1 : 0;
        }

        /**
         * Moves on to a recorded time, and returns the samples that were skipped before it.
         *
         * @throws DataException about a stream's time, for the source to put its place in front
         */
        public long advance(double time) {
            long skipped = Double.isNaN(last) ? 0 : checks ? unforeseen(time) : skipped(last, time);
            runIndex += 1 + timeless;
            if (Double.isNaN(last) || skipped > 0) {
                runStart = time;
                runIndex = 0;
            }
            last = time;
            skipped += timeless;
            timeless = 0;
            return skipped;
        }

        /** Returns the present row's time in the data. */
        public double time() {
            return (replaces ? runStart + (double) runIndex * step : last) * scale;
        }

        private long unforeseen(double time) {
            double length = time - last;
            if (length < 0 || (length == 0 && !replaces)) {
                throw length < 0 ? StepSample.outOfOrder() : repeated();
            }
            if (sampling == Schema.Sampling.UNEVEN || ignoresTimes()) {
                return 0;
            }
            double rounding = time == (float) time && last == (float) last ? Math.ulp((float) time) : Math.ulp(time);
            double tolerance = grid == null ? STEP_JITTER * step : grid.tolerance();
            if (Math.abs(length - step) < tolerance + Math.min(8 * rounding, step / 4)) {
                return 0;
            }
            if (length > 1.5 * step) {
                return samplesIn(length);
            }
            throw new DataException("the step is " + Wording.number(length) + ", but was " + Wording.number(step)
                    + " at first. Say --uneven-times");
        }
    }

    private static final class NoRepeats implements Times.Tally<NoRepeats> {
        private static final long serialVersionUID = 1L;

        @Override
        public void see(double previous, double time) {
            if (time == previous) {
                throw repeated();
            }
        }

        @Override
        public void add(NoRepeats later) {}
    }
}
