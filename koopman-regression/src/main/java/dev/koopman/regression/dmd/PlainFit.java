package dev.koopman.regression.dmd;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.regression.leastsquares.KnownRows;
import dev.koopman.regression.leastsquares.RidgeRegression;
import dev.koopman.regression.leastsquares.Snapshots;

/**
 * Least squares on all the features: [A B] minimises Σ w |z′ − A z − B u|² + ridge ‖[A B]‖², and so do the matrices Nᵢ
 * where the summary holds the products.
 */
public final class PlainFit {
    private PlainFit() {}

    /** Returns the columns to summarise, which leave out the {@link KnownRows}. */
    public static PairColumns columns(Lifting lifting) {
        return PairColumns.of(lifting)
                .withNext(new KnownRows(lifting).unknown())
                .forRegression();
    }

    /** Returns the snapshots of a summary of those columns, with the known features of z′ put back. */
    public static Snapshots snapshots(PairSummary summary, Lifting lifting) {
        return new Snapshots(
                summary.current(),
                summary.inputs(),
                new KnownRows(lifting).complete(summary.next(), summary.predictors()),
                summary.census().pairs());
    }

    public static Estimate solve(PairSummary summary, FitContext context, double ridge) {
        Lifting lifting = context.lifting();
        RidgeRegression regression = new RidgeRegression(context, ridge);
        long pairs = summary.census().pairs();
        if (lifting.size() > pairs) {
            Snapshots snapshots = snapshots(summary, lifting);
            return summary.columns().products() > 0
                    ? regression.solveInSubspace(summary.predictors(), snapshots.next(), pairs, false)
                    : new TruncatedDmd(DmdSettings.plain(ridge), context)
                            .solve(snapshots)
                            .withWarning(RidgeRegression.fewPairs(lifting.size(), pairs));
        }
        LeastSquares fit = regression.solve(summary.predictors(), summary.next());
        Matrix coefficients = new KnownRows(lifting)
                .complete(fit.coefficients(), Matrix.identity(fit.coefficients().rows()));
        return Estimate.of(
                        RidgeRegression.dynamics(coefficients, summary.columns().inputs(), false))
                .withWarnings(regression.dependence(fit));
    }
}
