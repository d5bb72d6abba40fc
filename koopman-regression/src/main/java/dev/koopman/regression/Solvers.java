package dev.koopman.regression;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.spec.Arguments;

/** Chooses between the plain and the truncated fit, by whether a rank is given. */
final class Solvers {
    private Solvers() {}

    static PairColumns columns(Arguments arguments, Lifting lifting) {
        return truncates(arguments) ? PairColumns.of(lifting) : PlainFit.columns(lifting);
    }

    static Estimate solve(Arguments arguments, PairSummary summary, FitContext context) {
        double ridge = arguments.get(Options.RIDGE);
        return truncates(arguments)
                ? new TruncatedFit(context, ridge, arguments.find(Options.RANK), arguments.find(Dmdc.OUTPUT_RANK))
                        .solve(Snapshots.of(summary))
                : PlainFit.solve(summary, context, ridge);
    }

    private static boolean truncates(Arguments arguments) {
        return arguments.find(Options.RANK).isPresent()
                || arguments.find(Dmdc.OUTPUT_RANK).isPresent();
    }
}
