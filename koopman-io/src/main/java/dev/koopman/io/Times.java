package dev.koopman.io;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** The times of all episodes, for the passes that find out how they are spaced. */
record Times(List<Episode> episodes, int column) {
    private static final int SAMPLE = 1 << 14;

    @FunctionalInterface
    interface Visitor {
        /** Sees a time and the one before it in its episode, which is NaN for the first. Missing times are passed. */
        void see(Episode episode, long row, double previous, double time);
    }

    void forEach(Visitor visitor) {
        double[] times = new double[1024];
        for (Episode episode : episodes) {
            double previous = Double.NaN;
            for (long from = 0; from < episode.count(); from += times.length) {
                Progress.checkInterrupt();
                int length = (int) Math.min(times.length, episode.count() - from);
                episode.read(column, from, length, times);
                for (int k = 0; k < length; k++) {
                    if (!Double.isNaN(times[k])) {
                        visitor.see(episode, from + k, previous, times[k]);
                        previous = times[k];
                    }
                }
            }
        }
    }

    /** Returns whether an episode's last time is before its first. */
    static boolean fall(Episode episode, int column) {
        long first = 0;
        long last = episode.count() - 1;
        while (first < last && Double.isNaN(episode.get(column, first))) {
            first++;
        }
        while (first < last && Double.isNaN(episode.get(column, last))) {
            last--;
        }
        return episode.get(column, last) < episode.get(column, first);
    }

    /**
     * Returns the steps from each time to the next, or a fair sample of them, sorted.
     *
     * @throws DataException if one goes back
     */
    double[] steps(String name) {
        double[] sample = new double[SAMPLE];
        long[] seen = {0};
        SplittableRandom random = new SplittableRandom(1);
        forEach((episode, row, previous, time) -> {
            if (time < previous) {
                throw new DataException(episode.place(row) + ", column " + name + ": the time is out of order. Sort the"
                        + " rows; or tell runs apart with --episode; or add the date to times of day that pass midnight;"
                        + " or, if this is not the time, say --time none");
            }
            if (!Double.isNaN(previous)) {
                long slot = seen[0]++ < SAMPLE ? seen[0] - 1 : random.nextLong(seen[0]);
                if (slot < SAMPLE) {
                    sample[(int) slot] = time - previous;
                }
            }
        });
        double[] steps = Arrays.copyOf(sample, (int) Math.min(SAMPLE, seen[0]));
        Arrays.sort(steps);
        return steps;
    }

    /** Returns the lower median of the sorted steps that are above 0, or NaN. */
    static double usual(double[] steps) {
        int zeros = 0;
        while (zeros < steps.length && steps[zeros] == 0) {
            zeros++;
        }
        return zeros == steps.length ? Double.NaN : steps[(zeros + steps.length - 1) / 2];
    }
}
