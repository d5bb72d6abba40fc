package dev.koopman.regression;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.spec.Arguments;
import java.util.List;

/** DMDc with a known B: A is fitted to z′ − B u, which identifies it even where u is a feedback of the state. */
final class KnownInput {
    private KnownInput() {}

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

    static Estimate solve(Arguments arguments, Snapshots data, FitContext context) {
        Lifting lifting = context.lifting();
        Matrix b = forFeatures(arguments.get(Dmdc.B), lifting);
        if (TruncatedFit.isWanted(arguments)) {
            return new TruncatedFit(arguments, context).solve(data, b);
        }
        if (data.isWide()) {
            return new TruncatedFit(arguments, context)
                    .solve(data, b)
                    .withWarning(Regression.fewPairs(lifting.size(), data.pairs()));
        }
        Regression regression = new Regression(context, arguments.get(Options.RIDGE));
        LeastSquares fit = regression.solve(
                data.current(),
                data.less(b, context.execution().linearAlgebra()).next());
        return Estimate.of(Dynamics.discrete(fit.coefficients().transpose(), b))
                .withWarnings(regression.dependence(fit));
    }
}
