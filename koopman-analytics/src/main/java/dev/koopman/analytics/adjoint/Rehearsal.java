package dev.koopman.analytics.adjoint;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.Judge;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Table;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * A refinement tried on each fold's training side, to learn after which stage the rows held out are predicted best.
 * The model of all the data is then taken through as many stages. Immutable.
 */
public final class Rehearsal {
    /** The most steps of the optimiser at each horizon, unless the caller says otherwise. */
    public static final int STANDARD_ITERATIONS = 30;

    private static final int LONGEST_HORIZON = 128;
    private static final int SHORTEST_HORIZON = 8;
    private static final int GROWTH = 3;

    /** A stage counts as better when it lowers the validation error to this share of the best before it. */
    private static final double GAIN = 0.99;

    private static final int PATIENCE = 2;

    /** An error this small is rounding, and there is nothing to gain. */
    private static final double EXACT = 1e-10;

    private final Folds folds;
    private final int iterations;

    /** The first is least squares itself. */
    private final List<Stage> stages;

    private final int kept;

    private record Stage(int horizon, double training, double validation) {}

    private Rehearsal(Folds folds, int iterations, List<Stage> stages, int kept) {
        this.folds = folds;
        this.iterations = iterations;
        this.stages = stages;
        this.kept = kept;
    }

    /** Returns horizons that grow threefold up to the folds' own, or to a limit. The last comes twice. */
    public static List<Integer> standardHorizons(Folds folds) {
        int longest = Math.min(LONGEST_HORIZON, folds.horizon());
        List<Integer> horizons = new ArrayList<>(List.of(longest, longest));
        for (int horizon = longest / GROWTH; horizon >= SHORTEST_HORIZON; horizon /= GROWTH) {
            horizons.add(0, horizon);
        }
        return horizons;
    }

    /** Returns whether a model is of a kind and a size that can be refined. */
    public static boolean accepts(KoopmanModel model) {
        return Descent.obstacle(model).isEmpty();
    }

    /**
     * Tries a refinement.
     *
     * @param best is given each fold's index and its model at the best stage
     */
    public static Rehearsal of(
            Koopman recipe,
            Folds folds,
            List<Integer> horizons,
            int iterations,
            Execution execution,
            BiConsumer<Integer, KoopmanModel> best) {
        List<Descent> descents = IntStream.range(0, folds.count())
                .mapToObj(fold -> new Descent(
                        folds.fit(recipe, fold, execution),
                        folds.training(fold),
                        folds.importance(),
                        execution.linearAlgebra()))
                .toList();
        List<KoopmanModel> bestModels = models(descents);
        Judge judge = new Judge(folds, bestModels.get(0).startRows(), folds.horizon());
        List<Stage> stages = new ArrayList<>(List.of(new Stage(0, Double.NaN, error(judge, bestModels))));
        int kept = 0;
        for (int horizon : horizons) {
            double least = stages.get(kept).validation;
            if (least < EXACT || (Double.isFinite(least) && stages.size() - kept > PATIENCE)) {
                break;
            }
            double training = 0;
            for (int fold = 0; fold < descents.size(); fold++) {
                long done = (stages.size() - 1L) * descents.size() + fold;
                execution.progress().update("validating the refinement", done, (long) horizons.size() * folds.count());
                training += descents.get(fold).descend(horizon, iterations) / descents.size();
            }
            List<KoopmanModel> models = models(descents);
            double validation = error(judge, models);
            stages.add(new Stage(horizon, training, validation));
            if (validation < GAIN * least) {
                kept = stages.size() - 1;
                bestModels = models;
            }
        }
        for (int fold = 0; fold < bestModels.size(); fold++) {
            best.accept(fold, bestModels.get(fold));
        }
        return new Rehearsal(folds, iterations, List.copyOf(stages), kept);
    }

    /** Returns the horizon of the last stage that is kept, or nothing if none improves on least squares. */
    public Optional<Integer> horizon() {
        return kept == 0 ? Optional.empty() : Optional.of(stages.get(kept).horizon);
    }

    /** Returns the validation error of least squares. */
    public double errorBefore() {
        return stages.get(0).validation;
    }

    /** Returns the validation error after the stages that are kept. */
    public double errorAfter() {
        return stages.get(kept).validation;
    }

    /** Takes the model of all the data through the stages that are kept, and records the path in it. */
    public KoopmanModel perform(KoopmanModel fitted, Execution execution) {
        if (kept == 0) {
            return fitted.withDiagnostic(path())
                    .withWarnings(List.of(new Warning(
                            "not-refined",
                            "refinement did not lower the validation error of " + Wording.number(errorBefore())
                                    + ", so the model is left as it was fitted")));
        }
        Descent descent = new Descent(fitted, folds.sample(), folds.importance(), execution.linearAlgebra());
        for (int stage = 1; stage <= kept; stage++) {
            execution.progress().update("refining", stage - 1, kept);
            descent.descend(stages.get(stage).horizon, iterations);
        }
        // That covariance describes the one-step errors of the operator that has now been replaced.
        return descent.model().withoutDiagnostic("residual-covariance").withDiagnostic(path());
    }

    private Table path() {
        double[][] rows = new double[stages.size()][];
        for (int i = 0; i < rows.length; i++) {
            Stage stage = stages.get(i);
            rows[i] = new double[] {i, stage.horizon, stage.training, stage.validation, i == kept ? 1 : 0};
        }
        return new Table(
                "refinement", List.of("stage", "horizon", "training-error", "error", "chosen"), Matrix.of(rows));
    }

    private static List<KoopmanModel> models(List<Descent> descents) {
        return descents.stream().map(Descent::model).toList();
    }

    private static double error(Judge judge, List<KoopmanModel> models) {
        return judge.folds().stream()
                        .mapToDouble(fold -> judge.error(models.get(fold), fold))
                        .reduce(0, Double::sum)
                / judge.folds().size();
    }
}
