package dev.koopman.api.fit;

import dev.koopman.api.lifting.Lifting;

/**
 * A regressor that states the columns it needs and solves from their {@link PairSummary}. The pipeline owns the loop
 * over the data, so such a regressor streams, runs on threads or a cluster, and works in an accumulator.
 */
public interface SummaryRegressor extends Regressor {
    /** Returns the columns to summarise. */
    default PairColumns columns(Lifting lifting) {
        return PairColumns.of(lifting);
    }

    /** Finds the dynamics from a summary of at least one pair. */
    Estimate solve(PairSummary summary, FitContext context);

    @Override
    default Estimate fit(LiftedData data) {
        return solve(data.summarize(columns(data.lifting())), data);
    }
}
