package dev.koopman.analytics.folds;

import dev.koopman.api.data.Channels;
import java.util.Arrays;

/** How large the state's changes are, and how fast they come. */
final class Scales {
    /** More channels than this are a field in one unit, whose quiet corners must not count as much as the rest. */
    private static final int MOST_SEPARATE_CHANNELS = 64;

    private Scales() {}

    /** Returns factors for the squared errors in each double of the state, such that the mean scores 1 in all. */
    static double[] importance(Sample sample) {
        Channels channels = sample.schema().channels();
        int count = channels.state().size();
        double[] planes = sample.variances();
        double[] variances = new double[count];
        Arrays.setAll(variances, i -> planes[i] + (channels.complex() ? planes[count + i] : 0));
        if (count > MOST_SEPARATE_CHANNELS) {
            Arrays.fill(variances, Arrays.stream(variances).average().orElse(0));
        }
        long varying = Arrays.stream(variances).filter(each -> each > 0).count();
        double[] importance = new double[planes.length];
        Arrays.setAll(importance, place -> variances[place % count] > 0 ? 1 / (varying * variances[place % count]) : 0);
        return importance;
    }

    /** Returns about the first lag at which the autocorrelation is below 1/e, or the limit if there is none. */
    static int memory(Sample sample, double[] importance, int limit) {
        for (int lag = 1; lag < limit; lag += 1 + lag / 4) {
            // Half the mean squared change over a lag is one less the autocorrelation.
            if (squaredChange(sample, importance, lag) / 2 > 1 - 1 / Math.E) {
                return lag;
            }
        }
        return limit;
    }

    private static double squaredChange(Sample sample, double[] importance, int lag) {
        double sum = 0;
        long count = 0;
        for (Piece piece : sample.pieces()) {
            count += Math.max(0, piece.rows() - lag);
            for (int place = 0; place < importance.length; place++) {
                for (int row = lag; row < piece.rows(); row++) {
                    double change = piece.get(row, place) - piece.get(row - lag, place);
                    sum += importance[place] * change * change;
                }
            }
        }
        return sum / Math.max(1, count);
    }
}
