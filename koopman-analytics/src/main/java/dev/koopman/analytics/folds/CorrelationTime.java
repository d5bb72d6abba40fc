package dev.koopman.analytics.folds;

import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.runs.Segment;

/** How long the state remembers itself. */
final class CorrelationTime {
    private CorrelationTime() {}

    /** Returns about the first lag at which the autocorrelation is below 1/e, or the limit if there is none. */
    static int of(Sample sample, double[] errorWeights, int limit) {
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
