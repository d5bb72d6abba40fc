package dev.koopman.io;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the rows are spaced in time.
 *
 * @param step the step, in the file's unit
 * @param grid what tells the gaps, if there are any
 * @param snaps whether the recorded times are off the even grid, and are replaced by it
 * @param scale the data's units of time in one of the file's, which is 1 unless the user overrode the step
 */
record Timeline(
        Schema.Sampling sampling, double step, @Nullable Grid grid, boolean snaps, double scale) {
    /** Returns the spacing of rows that have no times, or too few to tell. */
    static Timeline stated(@Nullable Double step) {
        return new Timeline(
                step == null ? Schema.Sampling.UNSTATED : Schema.Sampling.EVEN,
                step == null ? 1 : step,
                null,
                false,
                1);
    }

    /**
     * Finds the spacing from the times.
     *
     * @param name the column's name in quotes
     * @param mayBeRounded whether the times may have lost digits, as counts of days and months have not
     */
    static Timeline of(Times times, String name, boolean mayBeRounded, Settings settings, List<Warning> warnings) {
        double[] steps = times.steps(name);
        Double given = settings.timeStep;
        Schema model = settings.model;
        Double expected = given == null && model != null && model.sampling() == Schema.Sampling.EVEN
                ? Double.valueOf(model.timeStep())
                : given;
        if (steps.length == 0) {
            return stated(expected);
        }
        Grid grid = explain(times, steps, given, mayBeRounded);
        if (grid == null && given != null) {
            warnings.add(new Warning(
                    "step-overridden",
                    "the times in " + name + " are uneven, but the rows count as " + Wording.number(given)
                            + " apart, as --dt says. To interpolate, give --resample instead"));
            return new Timeline(Schema.Sampling.EVEN, given, null, true, 1);
        }
        if (grid == null) {
            return uneven(times, steps, name);
        }
        double step = expected != null && grid.allows(expected) ? expected : grid.step();
        if (grid.scatter() > 0.05) {
            warnings.add(new Warning(
                    "rounded-times",
                    "the times in " + name + " have few digits, and were taken as even," + " with the step "
                            + Wording.number(step) + ". If samples were skipped instead, give --dt"));
        }
        if (given != null && Math.abs(given / step - 1) > 0.01) {
            warnings.add(new Warning(
                    "step-overridden",
                    "the times in " + name + " are " + Wording.number(step) + " apart, but the step is "
                            + Wording.number(given) + ", as --dt says"));
        }
        return new Timeline(
                Schema.Sampling.EVEN,
                step,
                grid.hasGaps() ? grid : null,
                grid.scatter() > 1e-9,
                given == null ? 1 : given / step);
    }

    /** Returns the samples that were skipped between two times. */
    long skipped(double previous, double time) {
        return grid == null || !grid.isGap(previous, time)
                ? 0
                : Math.max(1, Math.round(Math.min((time - previous) / step, 1e12)) - 1);
    }

    /** Returns whether the recorded times can be passed on as they are, in unbroken episodes. */
    boolean isPlain() {
        return grid == null && !snaps && scale == 1;
    }

    /** Tries the explanations from the simplest on, and returns the first that fits. */
    private static @Nullable Grid explain(Times times, double[] steps, @Nullable Double given, boolean mayBeRounded) {
        double usual = Times.usual(steps);
        if (Double.isNaN(usual)) {
            return null;
        }
        Grid even = new Grid(times, usual, false, time -> 0);
        if (even.fits()) {
            return even;
        }
        Grid gapped = new Grid(times, usual, true, time -> 0);
        if (!mayBeRounded || (gapped.fits() && given != null && gapped.allows(given))) {
            return gapped.fits() ? gapped : null;
        }
        Precision precision = new Precision(times);
        Grid rounded = new Grid(times, usual, false, precision);
        if (rounded.fits() || gapped.fits()) {
            return rounded.fits() ? rounded : gapped;
        }
        double mean = Arrays.stream(steps)
                .filter(step -> step < 2.5 * usual)
                .average()
                .orElse(usual);
        Grid both = new Grid(times, mean, true, precision);
        return both.fits() ? both : null;
    }

    private static Timeline uneven(Times times, double[] steps, String name) {
        times.forEach((episode, row, previous, time) -> {
            if (time == previous) {
                throw new DataException(
                        episode.place(row) + ", column " + name + ": the time is that of the row before."
                                + " Remove the repeated row; or tell runs apart with --episode; or, to count the rows as"
                                + " evenly spaced, give --dt or --time none");
            }
        });
        return new Timeline(Schema.Sampling.UNEVEN, Times.usual(steps), null, false, 1);
    }
}
