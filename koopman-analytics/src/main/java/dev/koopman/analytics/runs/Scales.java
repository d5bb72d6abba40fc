package dev.koopman.analytics.runs;

import dev.koopman.api.data.Channels;
import java.util.Arrays;

/** How large the state's changes are, and how fast they come. */
public final class Scales {
    /** More channels than this are a field in one unit, whose quiet corners must not count as much as the rest. */
    private static final int MAX_SEPARATE_CHANNELS = 64;

    private Scales() {}

    /** Returns factors for the squared errors in each double of the state, such that the mean scores 1 in all. */
    public static double[] errorWeights(Sample sample) {
        Channels channels = sample.schema().channels();
        int count = channels.state().size();
        double[] planes = sample.variances();
        double[] variances = new double[count];
        Arrays.setAll(variances, i -> planes[i] + (channels.complex() ? planes[count + i] : 0));
        if (count > MAX_SEPARATE_CHANNELS) {
            Arrays.fill(variances, Arrays.stream(variances).average().orElse(0));
        }
        long varying = Arrays.stream(variances).filter(each -> each > 0).count();
        double[] errorWeights = new double[planes.length];
        Arrays.setAll(errorWeights, place -> variances[place % count] > 0 ? 1 / (varying * variances[place % count]) : 0);
        return errorWeights;
    }

    /** Returns about the first lag at which the autocorrelation is below 1/e, or the limit if there is none. */
    public static int memory(Sample sample, double[] errorWeights, int limit) {
        for (int lag = 1; lag < limit; lag += 1 + lag / 4) {
            // Half the mean squared change over a lag is one less the autocorrelation.
            if (squaredChange(sample, errorWeights, lag) / 2 > 1 - 1 / Math.E) {
                return lag;
            }
        }
        return limit;
    }

    private static double squaredChange(Sample sample, double[] errorWeights, int lag) {
        double sum = 0;
        long count = 0;
        for (Segment segment : sample.segments()) {
            count += Math.max(0, segment.rows() - lag);
            for (int place = 0; place < errorWeights.length; place++) {
                for (int row = lag; row < segment.rows(); row++) {
                    double change = segment.get(row, place) - segment.get(row - lag, place);
                    sum += errorWeights[place] * change * change;
                }
            }
        }
        return sum / Math.max(1, count);
    }
}
