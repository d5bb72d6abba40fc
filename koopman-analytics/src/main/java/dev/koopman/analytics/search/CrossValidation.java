package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.HoldoutScorer;
import dev.koopman.analytics.runs.Sample;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Execution;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Cross-validation that respects time. Whole episodes are held out, or contiguous blocks of a long one. No row is on
 * both sides, and each lifting is fitted on the training side alone. The score is the error of free runs over many
 * steps, since that of one step hides instability. Of data too large for memory it sees a bounded part. Immutable.
 *
 * <pre>{@code
 * double error = CrossValidation.create().run(Koopman.parse("delay(count=8)", "edmd"), data).error();
 * }</pre>
 */
public final class CrossValidation {
    static final int STANDARD_HISTORY = 128;

    private final int folds;
    private final OptionalInt horizon;
    private final OptionalInt maxHistory;

    private CrossValidation(int folds, OptionalInt horizon, OptionalInt maxHistory) {
        this.folds = folds;
        this.horizon = horizon;
        this.maxHistory = maxHistory;
    }

    /** Returns four folds, with a horizon and a history that follow from the data. */
    public static CrossValidation create() {
        return new CrossValidation(Folds.STANDARD_PARTS, OptionalInt.empty(), OptionalInt.empty());
    }

    /** Returns this validation with another number of folds. */
    public CrossValidation withFolds(int count) {
        return new CrossValidation(atLeast(2, count, "the number of folds"), horizon, maxHistory);
    }

    /** Returns this validation with the most steps of a run. */
    public CrossValidation withHorizon(int steps) {
        return new CrossValidation(folds, OptionalInt.of(atLeast(1, steps, "the horizon")), maxHistory);
    }

    /**
     * Returns this validation with the most rows that a model may start from. So many rows at the head of each part are
     * never scored, so that all recipes are compared on the same ones. The default is a quarter of a part, up to 128.
     */
    public CrossValidation withMaxHistory(int rows) {
        return new CrossValidation(folds, horizon, OptionalInt.of(atLeast(1, rows, "the most history")));
    }

    /**
     * Fits a recipe to each fold and scores it, with the recipe's execution.
     *
     * @throws DataException if the data cannot be fitted, or has too few rows to hold some out
     * @throws SpecException if the models need more rows to start than the history allows
     */
    public Validation run(Koopman recipe, DataSource data) {
        Execution chosen = recipe.execution();
        Folds split = split(Sample.of(data, chosen.progress()));
        HoldoutScorer scorer = scorer(split);
        double[] errors = new double[scorer.folds().size()];
        for (int i = 0; i < errors.length; i++) {
            int fold = scorer.folds().get(i);
            chosen.progress().update("validating", i, errors.length);
            errors[i] = scorer.error(split.fit(recipe, fold, chosen), fold);
        }
        return new Validation(
                errors, Baseline.best(Baseline.all(split, scorer, List.of())), scorer.horizon(), Optional.empty());
    }

    Folds split(Sample sample) {
        return Folds.of(sample, folds);
    }

    HoldoutScorer scorer(Folds split) {
        return new HoldoutScorer(
                split,
                maxHistory.orElse(Math.min(STANDARD_HISTORY, affordableHistory(split))),
                horizon.orElse(split.horizon()));
    }

    /** Returns the start rows that leave most of each part to be scored. */
    static int affordableHistory(Folds split) {
        return Math.max(1, Math.max(split.length() / 4, Math.min(3, split.length() / 2)));
    }

    static int atLeast(int least, int value, String what) {
        if (value < least) {
            throw new SpecException(what + " must be at least " + least + ", not " + value);
        }
        return value;
    }
}
