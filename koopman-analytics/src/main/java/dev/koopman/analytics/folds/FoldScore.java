package dev.koopman.analytics.folds;

import java.util.List;

/**
 * How a predictor did on one fold.
 *
 * @param error its error there, which is infinite if it diverged
 * @param byOctave its errors at 1, 2, 3 to 4, 5 to 8, … steps ahead
 */
public record FoldScore(double error, List<Double> byOctave) {
    public static final FoldScore DIVERGED = new FoldScore(Double.POSITIVE_INFINITY, List.of());

    /** Returns the error of each fold. */
    public static double[] errors(List<FoldScore> scores) {
        return scores.stream().mapToDouble(FoldScore::error).toArray();
    }
}
