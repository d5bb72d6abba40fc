package dev.koopman.analytics.folds;

import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.runs.Segment;
import dev.koopman.api.data.Channels;
import java.util.OptionalInt;

/** Finds out whether an experiment was repeated within one episode. */
final class InputPeriod {
    /** The parts of a shorter period would be too short for a free run. */
    private static final int MIN_PERIOD = 1024;

    /** The inputs repeat where their mean squared change is below this share of what unrelated rows give. */
    private static final double REPEATED = 0.03;

    /** Between two periods they must differ by this share, or they are merely slow. */
    private static final double UNRELATED = 0.5;

    /** Each lag is tried on this many rows. */
    private static final int PROBES = 200;

    private InputPeriod() {}

    /** Returns the rows after which the inputs of a sample's only episode repeat, if they do so for long and at least once. */
    static OptionalInt of(Sample sample) {
        Channels channels = sample.schema().channels();
        if (sample.segments().size() > 1 || channels.inputs().isEmpty()) {
            return OptionalInt.empty();
        }
        Segment all = sample.segments().get(0);
        double greatest = 0;
        for (int lag = 1; lag <= all.rows() / 2 && all.rows() >= 2 * MIN_PERIOD; lag++) {
            double change = change(all, channels, lag);
            greatest = Math.max(greatest, change);
            if (greatest > UNRELATED && change < REPEATED && change <= change(all, channels, lag + 1)) {
                return lag < MIN_PERIOD ? OptionalInt.empty() : OptionalInt.of(lag);
            }
        }
        return OptionalInt.empty();
    }

    /** Returns the largest of the inputs' mean squared changes over a lag, each over twice its variance. */
    private static double change(Segment all, Channels channels, int lag) {
        double largest = 0;
        for (int column = channels.stateWidth(); column < channels.width(); column++) {
            double sum = 0;
            double squares = 0;
            double changes = 0;
            for (int probe = 0; probe < PROBES; probe++) {
                int row = (int) ((long) (all.rows() - lag) * probe / PROBES);
                double value = all.get(row, column) - all.get(0, column);
                double change = all.get(row + lag, column) - all.get(row, column);
                sum += value;
                squares += value * value;
                changes += change * change;
            }
            largest = changes == 0 ? largest : Math.max(largest, changes / (2 * (squares - sum * sum / PROBES)));
        }
        return largest;
    }
}
