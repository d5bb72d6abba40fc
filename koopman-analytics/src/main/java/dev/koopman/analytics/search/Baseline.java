package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.FoldScore;
import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.HoldoutScorer;
import dev.koopman.analytics.runs.Predictor;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.analytics.search.strategy.Evaluations;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.Rollout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A naive predictor, with its scores on the folds.
 *
 * @param kind what it repeats
 * @param season how many rows it repeats, or 0 for the mean
 */
record Baseline(Validation.NaivePredictor kind, int season, List<FoldScore> scores) {
    /** A model is clearly worse at a horizon where its error is this many times the naive one, and is the larger on most folds. */
    private static final double CLEARLY = 1.1;

    /** A gain below this share is of no use, however sure. */
    private static final double LEAST_GAIN = 0.05;

    /**
     * With n independent errors, the best of many useless models gains up to the first number over √n by their scatter, and a random
     * walk up to the second over n by seeming to return to a mean.
     */
    private static final double SCATTER_GAIN = 1.5;

    private static final double RETURN_GAIN = 4;

    /** Scores the mean, the last value and the last of each season. */
    static List<Baseline> all(Folds folds, HoldoutScorer scorer, List<Integer> seasons) {
        int width = folds.errorWeights().length;
        List<Baseline> all = new ArrayList<>();
        all.add(of(Validation.NaivePredictor.MEAN, 0, scorer, fold -> {
            double[] mean = folds.training(fold).means();
            return (run, step) -> mean;
        }));
        all.add(of(Validation.NaivePredictor.LAST_VALUE, 1, scorer, fold -> Predictor.lastValue(width)));
        for (int season : seasons) {
            all.add(of(
                    Validation.NaivePredictor.LAST_SEASON,
                    season,
                    scorer,
                    fold -> Predictor.lastSeason(width, season)));
        }
        return List.copyOf(all);
    }

    static Baseline best(List<Baseline> baselines) {
        return baselines.stream()
                .min(Comparator.comparingDouble(Baseline::error))
                .orElseThrow();
    }

    double error() {
        return Validation.mean(FoldScore.errors(scores));
    }

    /** Returns the candidate whose models predict as it does. */
    CandidateSpec spec() {
        return CandidateSpec.of(
                "identity",
                season == 0 ? "naive(mean=true)" : season == 1 ? "naive" : "naive(season=" + season + ")",
                Rollout.LIFTED);
    }

    /** Says at which horizon a model with these scores is clearly worse, if it is at any. */
    Optional<String> objectionTo(List<FoldScore> others) {
        return octaves()
                .filter(octave -> isLower(scores, others, octave, 1 / CLEARLY))
                .mapToObj(octave -> "it is clearly worse than " + kind.phrase() + " around "
                        + Wording.count(1L << octave, "step") + " ahead")
                .findFirst();
    }

    /** Returns whether a model with these scores, on so many rows, is no worse overall, and at some horizon better than chance allows. */
    boolean isBeatenBy(List<FoldScore> others, int rows) {
        return Validation.mean(FoldScore.errors(others)) <= error()
                && octaves()
                        .anyMatch(octave ->
                                isLower(others, scores, octave, 1 - neededGain((double) rows / (1 << octave))));
    }

    private static double neededGain(double independent) {
        return Math.max(LEAST_GAIN, SCATTER_GAIN / Math.sqrt(independent) + RETURN_GAIN / independent);
    }

    private IntStream octaves() {
        return IntStream.range(
                0,
                scores.stream().mapToInt(score -> score.byOctave().size()).min().orElse(0));
    }

    /** Returns whether the first errors at an octave are below a share of the second, and are the lower on most folds. */
    private static boolean isLower(List<FoldScore> first, List<FoldScore> second, int octave, double share) {
        double low = 0;
        double high = 0;
        int wins = 0;
        for (int fold = 0; fold < first.size(); fold++) {
            low += first.get(fold).byOctave().get(octave);
            high += second.get(fold).byOctave().get(octave);
            wins += first.get(fold).byOctave().get(octave)
                            < second.get(fold).byOctave().get(octave)
                    ? 1
                    : 0;
        }
        return low < share * high && high > Evaluations.EXACT && 2 * wins > first.size();
    }

    private static Baseline of(
            Validation.NaivePredictor kind, int season, HoldoutScorer scorer, IntFunction<Predictor> predictors) {
        return new Baseline(
                kind,
                season,
                scorer.folds().stream()
                        .map(fold -> scorer.score(predictors.apply(fold), fold))
                        .toList());
    }
}
