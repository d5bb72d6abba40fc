package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.timeline.Times;
import java.util.List;

/**
 * The times of the episodes of all files.
 *
 * @param name the name of their column
 */
record EpisodeTimes(List<Episode> episodes, int column, String name) implements Times {
    @Override
    public <T extends Tally<T>> T gather(T tally) {
        double[] times = new double[1024];
        for (Episode episode : episodes) {
            double previous = Double.NaN;
            for (long from = 0; from < episode.count(); from += times.length) {
                Progress.checkInterrupt();
                int length = (int) Math.min(times.length, episode.count() - from);
                episode.read(column, from, length, times);
                int k = 0;
                try {
                    for (; k < length; k++) {
                        if (!Double.isNaN(times[k])) {
                            tally.see(previous, times[k]);
                            previous = times[k];
                        }
                    }
                } catch (DataException fault) {
                    throw CellRules.fault(episode.place(from + k), name, fault.getMessage());
                }
            }
        }
        return tally;
    }

    /** Returns whether an episode's last time is before its first, and most steps fall, unlike a restarted clock's. */
    static boolean fall(Episode episode, int column) {
        long first = 0;
        long last = episode.count() - 1;
        while (first < last && Double.isNaN(episode.get(column, first))) {
            first++;
        }
        while (first < last && Double.isNaN(episode.get(column, last))) {
            last--;
        }
        if (!(episode.get(column, last) < episode.get(column, first))) {
            return false;
        }
        double votes = 0;
        for (long row = first + 1; row <= last; row++) {
            double step = episode.get(column, row) - episode.get(column, row - 1);
            votes += Double.isNaN(step) ? 0 : Math.signum(step);
        }
        return votes <= 0;
    }
}
