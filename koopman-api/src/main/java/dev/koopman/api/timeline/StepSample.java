package dev.koopman.api.timeline;

import dev.koopman.api.error.DataException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A fair sample of the steps from each time to the next. It refuses a time that goes back. */
final class StepSample implements Times.Tally<StepSample> {
    static final int SAMPLE = 1 << 14;

    private static final long serialVersionUID = 1L;

    private final double[] sample;
    private final ArrayList<StepSample> laterParts = new ArrayList<>();
    private long seen;

    private StepSample(int size) {
        sample = new double[size];
    }

    /** Returns the steps or a sample of them, sorted. */
    static double[] of(Times times) {
        return times.gather(new StepSample(times.sampleSize())).sorted();
    }

    /** Returns the lower median of the sorted steps that are above 0, or NaN. */
    static double usual(double[] steps) {
        int zeros = 0;
        while (zeros < steps.length && steps[zeros] == 0) {
            zeros++;
        }
        return zeros == steps.length ? Double.NaN : steps[(zeros + steps.length - 1) / 2];
    }

    static DataException outOfOrder() {
        return new DataException("the time is out of order. Sort the rows; or tell runs apart with --episode; or, if"
                + " this is not the time, say --time none");
    }

    @Override
    public void see(double previous, double time) {
        if (time < previous) {
            throw outOfOrder();
        }
        if (!Double.isNaN(previous)) {
            long slot = seen++ < sample.length ? seen - 1 : new SplittableRandom(seen).nextLong(seen);
            if (slot < sample.length) {
                sample[(int) slot] = time - previous;
            }
        }
    }

    @Override
    public void add(StepSample later) {
        laterParts.add(later);
    }

    /** Each part gives evenly spread ones of its sorted steps, in proportion to how many it saw. */
    private double[] sorted() {
        List<StepSample> parts = new ArrayList<>(laterParts);
        parts.add(this);
        double total = (double) parts.stream().mapToLong(part -> part.seen).sum();
        double share = Math.min(1, SAMPLE / Math.max(1, total));
        double[] steps = new double[SAMPLE + 2 * parts.size()];
        int size = 0;
        for (StepSample part : parts) {
            int drawn = (int) Math.min(part.sample.length, part.seen);
            int count = (int) Math.ceil(share * (double) part.seen);
            Arrays.sort(part.sample, 0, drawn);
            for (int k = 0; k < count; k++) {
                steps[size++] = part.sample[(int) ((k + 0.5) * drawn / count)];
            }
        }
        Arrays.sort(steps, 0, size);
        return Arrays.copyOf(steps, size);
    }
}
