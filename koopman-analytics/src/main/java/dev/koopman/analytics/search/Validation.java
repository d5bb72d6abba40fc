package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.FoldScore;
import dev.koopman.api.error.Wording;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** How a recipe's models predicted rows that they had not seen, beside a naive predictor. Immutable. */
public final class Validation {
    /** A predictor that knows no dynamics. */
    public enum NaivePredictor {
        /** The last row before a run, held. */
        LAST_VALUE("the last value"),
        /** The mean of the training side. */
        MEAN("the mean"),
        /** The last season before a run, repeated. Only the automatic search looks for seasons. */
        LAST_SEASON("the last season");

        private final String phrase;

        NaivePredictor(String phrase) {
            this.phrase = phrase;
        }

        /** Returns what a sentence calls it, such as "the mean". */
        public String phrase() {
            return phrase;
        }
    }

    /** Skill is an error below this share of the naive one. The best of many useless models gains less by chance. */
    private static final double SKILL = 0.95;

    private final double[] foldErrors;
    private final double[] naiveErrors;
    private final NaivePredictor naivePredictor;
    private final int horizon;
    private final Optional<Boolean> skill;

    /** Takes whether there is skill, where that was judged horizon by horizon. */
    Validation(double[] foldErrors, Baseline naive, int horizon, Optional<Boolean> skill) {
        this.skill = skill;
        this.foldErrors = foldErrors;
        naivePredictor = naive.kind();
        naiveErrors = FoldScore.errors(naive.scores());
        this.horizon = horizon;
    }

    /**
     * Returns the mean of the folds' errors. Each is the root mean square over free runs and channels, in standard
     * deviations of the state, so that always predicting the mean gives about 1. It is infinite if a run diverged. Where a search is given a series and no horizon, it is the geometric mean of that error at 1, 2, 3 to 4, 5 to 8, … steps.
     */
    public double error() {
        return mean(foldErrors);
    }

    /** Returns the error on each fold. */
    public double[] foldErrors() {
        return foldErrors.clone();
    }

    /** Returns the steps of the longest run. */
    public int horizon() {
        return horizon;
    }

    /** Returns the error of the {@linkplain #naivePredictor() naive predictor} on the same rows. */
    public double naiveError() {
        return mean(naiveErrors);
    }

    /** Returns the best of the predictors that know no dynamics. */
    public NaivePredictor naivePredictor() {
        return naivePredictor;
    }

    /** Returns whether the error is at least 5% below the naive one, and is below it on most folds. In the search of a series, it is enough that this holds at some horizon, by more than chance allows, and that the model is no worse overall. */
    public boolean hasSkill() {
        long wins = IntStream.range(0, foldErrors.length)
                .filter(fold -> foldErrors[fold] < naiveErrors[fold])
                .count();
        return skill.orElse(error() < SKILL * naiveError() && 2 * wins > foldErrors.length);
    }

    @Override
    public String toString() {
        return "error " + Wording.number(error()) + " over " + Wording.count(horizon, "step") + ", against "
                + Wording.number(naiveError()) + " for " + naivePredictor().phrase;
    }

    static double mean(double[] errors) {
        return Arrays.stream(errors).reduce(0, Double::sum) / errors.length;
    }
}
