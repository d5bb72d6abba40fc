package dev.koopman.regression;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.spec.Arguments;

/** Chooses between the plain and the truncated fit, by the regressor's settings. */
final class Solvers {
    private Solvers() {}

    static PairColumns columns(Arguments arguments, Lifting lifting) {
        return TruncatedFit.isWanted(arguments) ? PairColumns.of(lifting) : PlainFit.columns(lifting);
    }

    static Estimate solve(Arguments arguments, PairSummary summary, FitContext context) {
        return TruncatedFit.isWanted(arguments)
                ? new TruncatedFit(arguments, context).solve(Snapshots.of(summary))
                : PlainFit.solve(summary, context, arguments);
    }
}
