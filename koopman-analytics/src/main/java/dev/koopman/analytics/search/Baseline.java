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
        int octaves =
                scores.stream().mapToInt(score -> score.byOctave().size()).min().orElse(0);
        return IntStream.range(0, octaves)
                .filter(octave -> isClearlyBetter(others, octave))
                .mapToObj(octave -> "it is clearly worse than " + kind.phrase() + " around "
                        + Wording.count(1L << octave, "step") + " ahead")
                .findFirst();
    }

    private boolean isClearlyBetter(List<FoldScore> others, int octave) {
        double own = 0;
        double theirs = 0;
        int wins = 0;
        for (int fold = 0; fold < scores.size(); fold++) {
            double naive = scores.get(fold).byOctave().get(octave);
            double model = others.get(fold).byOctave().get(octave);
            own += naive;
            theirs += model;
            wins += naive < model ? 1 : 0;
        }
        return theirs > Math.max(Evaluations.EXACT, CLEARLY * own) && 2 * wins > scores.size();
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
