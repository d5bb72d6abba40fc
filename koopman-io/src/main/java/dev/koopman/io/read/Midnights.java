package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.timeline.DateUnit;
import java.util.List;
import java.util.Optional;

/** Carries times of day on past midnight, which is taken to lie wherever they jump back by half a day or more. */
final class Midnights {
    private static final double DAY = DateUnit.DAYS.seconds();

    private Midnights() {}

    /** Returns the seconds from one time of day to a later one. */
    static double forward(double difference) {
        return difference <= -DAY / 2 ? difference + DAY : difference;
    }

    /** Rewrites the seconds of a file's episodes, whose rows are still in the file's order, and says if it had to. */
    static Optional<Warning> pass(List<Episode> episodes, int column) {
        long passed = 0;
        String first = "";
        for (Episode episode : episodes) {

            double direction = isNewestFirst(episode, column) ? -1 : 1;
            double previous = Double.NaN;
            long days = 0;
            for (long row = 0; row < episode.count(); row++) {
                double time = episode.get(column, row);
                if (direction * (time - previous) <= -DAY / 2) {
                    first = passed++ == 0 ? episode.place(row) : first;
                    days++;
                }
                if (days > 0) {
                    episode.set(column, row, time + direction * (double) days * DAY);
                }
                previous = Double.isNaN(time) ? previous : time;
            }
        }
        return passed == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        "past-midnight",
                        first + ": the times have no date, and were taken to pass midnight here"
                                + (passed == 1 ? "" : " and " + Wording.count(passed - 1, "more time"))));
    }

    /** Goes by the steps that are too short to be in doubt. */
    private static boolean isNewestFirst(Episode episode, int column) {
        Progress.checkInterrupt();
        double votes = 0;
        for (long row = 1; row < episode.count(); row++) {
            double step = episode.get(column, row) - episode.get(column, row - 1);
            votes += Math.abs(step) < DAY / 2 ? Math.signum(step) : 0;
        }
        return votes < 0;
    }
}
