package dev.koopman.regression.dmd;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.regression.leastsquares.RidgeRegression;
import dev.koopman.regression.leastsquares.Snapshots;
import java.util.List;

/** Chooses between plain least squares and truncated DMD. */
public final class DmdFit {
    private DmdFit() {}

    public static PairColumns columns(DmdSettings settings, Lifting lifting) {
        return settings.isPlain() ? PlainFit.columns(lifting) : PairColumns.of(lifting);
    }

    public static Estimate solve(DmdSettings settings, PairSummary summary, FitContext context) {
        return settings.isPlain()
                ? PlainFit.solve(summary, context, settings.ridge())
                : new TruncatedDmd(settings, context).solve(Snapshots.of(summary));
    }

    /** Fits A to z′ − B u, which identifies it even where u is a feedback of the state. */
    public static Estimate solveWithKnownB(DmdSettings settings, Snapshots data, Matrix given, FitContext context) {
        Matrix b = forFeatures(given, context.lifting());
        Snapshots unforced = data.less(b, context.execution().linearAlgebra());
        if (!settings.isPlain() || data.isWide()) {
            Estimate truncated = new TruncatedDmd(settings, context).dmdWithKnownB(unforced, b);
            return settings.isPlain()
                    ? truncated.withWarning(RidgeRegression.fewPairs(b.rows(), data.pairs()))
                    : truncated;
        }
        RidgeRegression regression = new RidgeRegression(context, settings.ridge());
        LeastSquares fit = regression.solve(unforced.current(), unforced.next());
        return Estimate.of(Dynamics.discrete(fit.coefficients().transpose(), b))
                .withWarnings(regression.dependence(fit));
    }

    /**
     * Returns B for the features. Where they are only the state, rescaled or beside a constant, it is given for the
     * state in the user's units.
     */
    private static Matrix forFeatures(Matrix b, Lifting lifting) {
        List<Feature> features = lifting.features();
        boolean ofState = features.stream()
                .allMatch(feature -> feature instanceof Feature.Constant
                        || (feature instanceof Feature.Copy copy && copy.lag() == 0));
        int rows = ofState ? lifting.channels().state().size() : features.size();
        int inputs = lifting.channels().inputs().size();
        if (b.rows() != rows || b.columns() != inputs) {
            throw new SpecException("dmdc: b is " + b.shape() + ", but must be " + rows + " × " + inputs
                    + ": a row for each " + (ofState ? "state channel" : "feature") + ", and a column for each input");
        }
        return ofState
                ? Matrix.of(
                        features.size(),
                        inputs,
                        (i, j) -> features.get(i) instanceof Feature.Copy copy
                                ? copy.scale() * b.get(copy.channel(), j)
                                : 0)
                : b;
    }
}
