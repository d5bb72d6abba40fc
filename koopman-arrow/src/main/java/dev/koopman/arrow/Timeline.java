package dev.koopman.arrow;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** How the rows are spaced in time, judged from the batches that are known before the data is read. */
final class Timeline {
    /** What {@link #skipped} gives for a step that is neither the usual one nor a gap. */
    static final long OFF_GRID = -1;

    /** The share of a step by which two times of a wavering clock may be off and still count as even. */
    private static final double JITTER = 0.02;

    /** So many gaps in a row are a second rate, not missing samples. */
    private static final int SECOND_RATE = 16;

    private static final int SAMPLE = 1 << 14;

    final Clock clock;
    final Schema schema;

    private double step;
    private boolean uneven;
    private boolean floats = true;
    private double span;
    private double spanError;
    private long steps;
    private double last = Double.NaN;
    private int gapsInRow;

    @FunctionalInterface
    private interface Visitor {
        void see(double previous, double time);
    }

    Timeline(Roles roles, List<Batch> known, Settings settings) {
        clock = new Clock(roles, known);
        Schema timed = roles.schema.withTimeUnit(clock.unit());
        double given = settings.timeStep;
        step = usualStep(clock, known);
        if (Double.isNaN(step)) {
            step = given;
            uneven = settings.uneven;
            floats = false;
            if (Double.isNaN(given)) {
                throw new DataException("the first rows have no two rising times in one episode, so the time step is"
                        + " not known. Give it with withTimeStep, or say withTime(\"none\")");
            }
        } else {
            forEachStep(
                    clock, known, (previous, time) -> floats &= time == (float) time && previous == (float) previous);
            forEachStep(clock, known, this::measure);
            uneven |= settings.uneven;
            step = uneven ? step : shortest(span / (double) steps, spanError / (double) steps);
        }
        if (!Double.isNaN(given)) {
            if ((uneven && !settings.uneven) || Math.abs(given / step - 1) > JITTER / 2) {
                throw new DataException("the times in \"" + timed.timeName().orElseThrow() + "\" are "
                        + (uneven ? "uneven" : Wording.number(step) + " apart") + ", but the time step is given as "
                        + Wording.number(given) + ". To overrule them, give the state and say withTime(\"none\")");
            }
            step = given;
        }
        schema = uneven ? timed.withUnevenTimes(step) : timed.withTimeStep(step);
    }

    /** Returns the lower median of the first steps, or NaN if no time rises. */
    static double usualStep(Clock clock, List<Batch> known) {
        double[] sample = new double[SAMPLE];
        int[] count = {0};
        forEachStep(clock, known, (previous, time) -> {
            if (count[0] < SAMPLE) {
                sample[count[0]++] = time - previous;
            }
        });
        Arrays.sort(sample, 0, count[0]);
        return count[0] == 0 ? Double.NaN : sample[(count[0] - 1) / 2];
    }

    /** Returns the number of samples that were skipped between two rising times, or {@link #OFF_GRID}. */
    long skipped(double previous, double time) {
        double length = time - previous;
        if (uneven || Math.abs(length - step) <= JITTER * step + Math.min(2 * resolution(time), step / 4)) {
            return 0;
        }
        return length > 1.5 * step ? Math.round(Math.min(length / step, 1e12)) - 1 : OFF_GRID;
    }

    private void measure(double previous, double time) {
        long skipped = skipped(previous, time);
        if (skipped == 0) {
            // Within a run the rounding errors cancel, but for those of its ends.
            boolean continues = previous == last;
            spanError += continues ? Math.ulp(time) - Math.ulp(previous) : Math.ulp(time) + Math.ulp(previous);
            span += time - previous;
            steps++;
            last = time;
        }
        gapsInRow = skipped > 0 ? gapsInRow + 1 : 0;
        uneven |= skipped == OFF_GRID || gapsInRow >= SECOND_RATE;
    }

    private double resolution(double time) {
        return floats ? Math.ulp((float) time) : Math.ulp(time);
    }

    /** Returns a value in the fewest digits that its error allows. */
    private static double shortest(double value, double error) {
        for (int digits = 1; digits < 16; digits++) {
            double shorter =
                    new BigDecimal(value).round(new MathContext(digits)).doubleValue();
            if (Math.abs(shorter - value) <= 2 * Math.abs(error) + 1e-12 * value) {
                return shorter;
            }
        }
        return value;
    }

    /** Shows each rise from one row to the next within an episode. The pass that reads the rows refuses the rest. */
    private static void forEachStep(Clock clock, List<Batch> known, Visitor visitor) {
        double[] times = new double[Splitter.PIECE];
        double previous = Double.NaN;
        String episode = null;
        for (Batch batch : known) {
            for (int from = 0, count; from < batch.rows(); from += count) {
                Progress.checkInterrupt();
                count = Math.min(times.length, batch.rows() - from);
                clock.copy(batch, from, count, times);
                for (int k = 0; k < count; k++) {
                    String label = batch.label(from + k);
                    if (Objects.equals(label, episode) && times[k] > previous && Double.isFinite(times[k] - previous)) {
                        visitor.see(previous, times[k]);
                    }
                    episode = label;
                    previous = times[k];
                }
            }
        }
    }
}
