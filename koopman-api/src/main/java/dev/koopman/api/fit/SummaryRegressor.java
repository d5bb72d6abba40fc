package dev.koopman.api.fit;

import dev.koopman.api.lifting.Lifting;
import java.util.Optional;

/**
 * A regressor that states the columns it needs and solves from their {@link PairSummary}. The pipeline owns the loop
 * over the data, so such a regressor streams, runs on threads or a cluster, and works in an accumulator.
 */
public interface SummaryRegressor extends Regressor {
    /**
     * Returns a further lifting whose features are summarised in place of the model's own, for a method that looks at
     * more rows at once than its model starts from. There is none by default.
     */
    default Optional<Lifting> summaryStage(Lifting lifting) {
        return Optional.empty();
    }

    /** Returns the columns to summarise of a lifting, which includes any {@link #summaryStage}. */
    default PairColumns columns(Lifting lifting) {
        return PairColumns.of(lifting);
    }

    /** Finds the dynamics from a summary of at least one pair. */
    Estimate solve(PairSummary summary, FitContext context);

    @Override
    default Estimate fit(LiftedData data) {
        LiftedData summarized = summaryStage(data.lifting()).map(data::through).orElse(data);
        return solve(summarized.summarize(columns(summarized.lifting())), data);
    }
}
