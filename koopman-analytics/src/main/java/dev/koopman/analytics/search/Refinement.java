package dev.koopman.analytics.search;

import dev.koopman.analytics.adjoint.RefinementSchedule;
import dev.koopman.analytics.adjoint.RefinementValidator;
import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.runs.Sample;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * Fits a recipe, and then minimises the error of the model's own roll-out, Σ |x̂(k + j) − x(k + j)|² for j up to a
 * horizon, over A, B and any Nᵢ. Least squares minimises the error of one step, which noise biases and many steps
 * magnify. The horizons grow. Levenberg–Marquardt descends on a small model, and L-BFGS on a large one, with gradients from the adjoint of the roll-out. Immutable.
 *
 * <p>Cross-validation decides how many horizons are kept, which may be none, and whether the coefficients need a
 * penalty. The same recipe and data always give the
 * same model. Of data that is too large for memory, the descent sees a bounded part.
 *
 * <pre>{@code
 * Koopman recipe = Koopman.parse("delay(count=8) | standardize | rbf", "edmd(offset=true)").withRollout(Rollout.RELIFT);
 * KoopmanModel model = Refinement.create().run(recipe, data).model();
 * }</pre>
 */
public final class Refinement {
    /** Empty where they follow from the data. */
    private final List<Integer> horizons;

    private final int iterations;

    private Refinement(List<Integer> horizons, int iterations) {
        this.horizons = horizons;
        this.iterations = iterations;
    }

    /** Returns the refinement that the automatic search applies, whose horizons follow from the data. */
    public static Refinement create() {
        return new Refinement(List.of(), RefinementValidator.STANDARD_ITERATIONS);
    }

    /** Returns this refinement with the steps of each stage's runs, in the order in which they are taken. */
    public Refinement withHorizons(int... steps) {
        if (steps.length == 0 || Arrays.stream(steps).anyMatch(each -> each < 1)) {
            throw new SpecException("refinement needs horizons of at least 1 step, not " + Arrays.toString(steps));
        }
        return new Refinement(Arrays.stream(steps).boxed().toList(), iterations);
    }

    /** Returns this refinement with the most steps of the optimiser at each horizon. */
    public Refinement withIterations(int count) {
        if (count < 1) {
            throw new SpecException("refinement needs at least 1 iteration, not " + count);
        }
        return new Refinement(horizons, count);
    }

    /**
     * Fits a model to all the data, and refines it for the recipe's roll-out, with the recipe's execution.
     *
     * @throws SpecException if the model is complex, continuous, very large, or has a derived input
     * @throws DataException if the data cannot be fitted, or has too few rows to hold some out
     * @throws CancellationException if the thread is interrupted
     */
    public RefinementResult run(Koopman recipe, DataSource data) {
        Execution chosen = recipe.execution();
        try (DataPasses passes = DataPasses.of(data)) {
            Folds folds = Folds.sufficient(Sample.of(passes.source().orElseThrow(), chosen.progress()));
            RefinementSchedule schedule = new RefinementValidator(recipe, folds, iterations, chosen)
                    .run(horizons.isEmpty() ? RefinementValidator.standardHorizons(folds) : horizons);
            return new RefinementResult(
                    schedule.applyTo(recipe.withExecution(chosen).fit(passes), chosen), schedule);
        }
    }
}
