package dev.koopman.testkit;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Spec;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A model that is exact for its data, made by plain least squares so that it has all that a fit records.
 *
 * @param model the model
 * @param training what it was fitted to
 * @param unseen more data of the same system, within the same range
 */
record Fitted(KoopmanModel model, Trajectories training, Trajectories unseen) {
    private static final SummaryRegressor LEAST_SQUARES = new SummaryRegressor() {
        @Override
        public Spec spec() {
            return Spec.named("edmd");
        }

        @Override
        public Set<Capability> capabilities() {
            return Set.of(Capability.INPUTS, Capability.COMPLEX);
        }

        @Override
        public Estimate solve(PairSummary summary, FitContext context) {
            Matrix both = context.execution()
                    .linearAlgebra()
                    .leastSquares(summary.predictors(), summary.next())
                    .coefficients()
                    .transpose();
            return Estimate.of(
                    Dynamics.discrete(both.columnRange(0, both.rows()), both.columnRange(both.rows(), both.columns())));
        }
    };

    static Fitted of(Matrix a, boolean input) {
        LinearSystem system = new LinearSystem(a, input);
        Trajectories training = system.episodes(12, 40, false, 1);
        Trajectories unseen = Trajectories.of(system.episodes(3, 40, false, 2).episodes().stream()
                .map(episode -> Trajectory.of(episode.schema(), episode.table().times(0.5)))
                .toList());
        return new Fitted(Koopman.of(LinearSystem.STATE, LEAST_SQUARES).fit(training), training, unseen);
    }

    /** Returns an ordinary model of each kind, by the words for it. */
    static Map<String, Supplier<Fitted>> ordinary() {
        Map<String, Supplier<Fitted>> kinds = new LinkedHashMap<>();
        kinds.put("a real model", () -> of(LinearSystem.standardOperator(false), false));
        kinds.put("a model with an input", () -> of(LinearSystem.standardOperator(false), true));
        kinds.put("a complex model", () -> of(LinearSystem.standardOperator(true), false));
        kinds.put("a model of one channel", () -> of(Matrix.diagonal(0.95), false));
        kinds.put("a continuous model", () -> {
            Fitted discrete = of(LinearSystem.standardOperator(false), false);
            return new Fitted(discrete.model.toContinuous(), discrete.training, discrete.unseen);
        });
        return kinds;
    }
}
