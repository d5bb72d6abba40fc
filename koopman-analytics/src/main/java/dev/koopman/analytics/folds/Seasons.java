package dev.koopman.analytics.folds;

import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.runs.Segment;
import dev.koopman.api.data.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Finds the lags after which the state repeats itself. The variance of its change over a lag, the variogram, rises with the lag, and
 * dips at a season and at its multiples. A trend adds the same to every change, and so has no part in it.
 */
final class Seasons {
    /** A year of days, or a week of quarter hours, lies within this. */
    private static final int MAX_LAG = 1024;

    /** The variogram is taken from about this many of the newest values. */
    private static final int MAX_VALUES = 1 << 16;

    /** At a season the variogram is below this share of its mean over the lags around, which noise alone seldom achieves. */
    private static final double DIP = 0.95;

    /** A longer season must repeat the state this much better than the one before it, or it is only a multiple of that. */
    private static final double BETTER = 0.8;

    private Seasons() {}

    /** Returns the seasons that the longest segment holds three times or more, shortest first. */
    static List<Integer> of(Sample sample, double[] errorWeights) {
        Segment longest = sample.segments().stream()
                .max(Comparator.comparingInt(Segment::rows))
                .orElseThrow();
        int rows = Math.min(longest.rows(), Math.max(4 * MAX_LAG, MAX_VALUES / errorWeights.length));
        double[] variogram = variogram(
                longest.range(longest.rows() - rows, longest.rows()),
                errorWeights,
                Math.min(rows / 2, 5 * MAX_LAG / 2));
        List<Integer> seasons = new ArrayList<>();
        double bound = Double.POSITIVE_INFINITY;
        for (int lag = 2; lag <= Math.min(MAX_LAG, rows / 3); lag++) {
            boolean repeats = 2 * lag + lag / 2 >= variogram.length || isLow(variogram, 2 * lag, lag / 2);
            if (variogram[lag] < bound && isLeast(variogram, lag) && isLow(variogram, lag, lag / 2) && repeats) {
                seasons.add(lag);
                bound = BETTER * variogram[lag] - Math.ulp(1.0);
            }
        }
        return seasons;
    }

    private static boolean isLeast(double[] variogram, int lag) {
        return around(variogram, lag, Math.max(1, lag / 4)).allMatch(value -> value >= variogram[lag]);
    }

    private static boolean isLow(double[] variogram, int lag, int radius) {
        return variogram[lag] < DIP * around(variogram, lag, radius).average().orElseThrow();
    }

    private static DoubleStream around(double[] variogram, int lag, int radius) {
        return Arrays.stream(variogram, lag - radius, Math.min(variogram.length, lag + radius + 1));
    }

    private static double[] variogram(Segment segment, double[] errorWeights, int maxLag) {
        double[] variogram = new double[maxLag + 1];
        double[] values = new double[segment.rows()];
        for (int place = 0; place < errorWeights.length; place++) {
            Progress.checkInterrupt();
            int column = place;
            Arrays.setAll(values, row -> segment.get(row, column));
            for (int lag = 1; lag <= maxLag; lag++) {
                double sum = 0;
                double squares = 0;
                for (int row = lag; row < values.length; row++) {
                    double change = values[row] - values[row - lag];
                    sum += change;
                    squares += change * change;
                }
                int count = values.length - lag;
                variogram[lag] += errorWeights[place] * Math.max(0, squares - sum * sum / count) / count;
            }
        }
        return variogram;
    }
}
