package dev.koopman.regression;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;

/**
 * Least squares on all the features: [A B] minimises Σ w |z′ − A z − B u|² + ridge ‖[A B]‖², and so do the matrices Nᵢ
 * where the summary holds the products.
 */
final class PlainFit {
    private PlainFit() {}

    /** Returns the columns to summarise, which leave out the {@link KnownRows}. */
    static PairColumns columns(Lifting lifting) {
        return PairColumns.of(lifting)
                .withNext(new KnownRows(lifting).unknown())
                .forRegression();
    }

    /** Returns the snapshots of a summary of those columns, with the known features of z′ put back. */
    static Snapshots snapshots(PairSummary summary, Lifting lifting) {
        return new Snapshots(
                summary.current(),
                summary.inputs(),
                new KnownRows(lifting).complete(summary.next(), summary.predictors()),
                summary.census().pairs());
    }

    static Estimate solve(PairSummary summary, FitContext context, Arguments arguments) {
        Lifting lifting = context.lifting();
        Regression regression = new Regression(context, arguments.get(Options.RIDGE));
        long pairs = summary.census().pairs();
        if (lifting.size() > pairs) {
            Snapshots snapshots = snapshots(summary, lifting);
            return summary.columns().products() > 0
                    ? regression.solveInSubspace(summary.predictors(), snapshots.next(), pairs, false)
                    : new TruncatedFit(arguments, context)
                            .solve(snapshots)
                            .withWarning(Regression.fewPairs(lifting.size(), pairs));
        }
        LeastSquares fit = regression.solve(summary.predictors(), summary.next());
        Matrix coefficients = new KnownRows(lifting)
                .complete(fit.coefficients(), Matrix.identity(fit.coefficients().rows()));
        return Estimate.of(Regression.dynamics(coefficients, summary.columns().inputs(), false))
                .withWarnings(regression.dependence(fit));
    }
}
