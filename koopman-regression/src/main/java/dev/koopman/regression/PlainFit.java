package dev.koopman.regression;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Least squares on all the features: [A B] minimises Σ w |z′ − A z − B u|² + ridge ‖[A B]‖². */
final class PlainFit {
    private PlainFit() {}

    /** Returns the columns to summarise, which leave out the {@link KnownRows}. */
    static PairColumns columns(Lifting lifting) {
        return PairColumns.of(lifting).withNext(new KnownRows(lifting).unknown());
    }

    static Estimate solve(PairSummary summary, FitContext context, double ridge) {
        Lifting lifting = context.lifting();
        KnownRows known = new KnownRows(lifting);
        int features = lifting.size();
        long pairs = summary.census().pairs();
        if (features > pairs) {
            Snapshots snapshots = new Snapshots(
                    summary.current(), summary.inputs(), known.complete(summary.next(), summary.predictors()));
            return new TruncatedFit(context, ridge, Optional.empty(), Optional.empty())
                    .solve(snapshots)
                    .withWarning(
                            new Warning(
                                    "few-pairs",
                                    "the " + Wording.count(features, "feature") + " outnumber the "
                                            + Wording.count(pairs, "pair")
                                            + " of rows, so the model lives in the snapshots' subspace and fits their noise too: give more rows, or choose a rank with dmd(rank=)"));
        }
        LeastSquares fit = regress(summary.predictors(), summary.next(), ridge, context);
        Matrix operator = known.complete(
                        fit.coefficients(), Matrix.identity(fit.coefficients().rows()))
                .transpose();
        return Estimate.of(Dynamics.discrete(
                        operator.columnRange(0, features), operator.columnRange(features, operator.columns())))
                .withWarnings(dependence(fit, lifting));
    }

    /** Regresses on predictors that start with the lifting's features. A constant's coefficient is not penalised. */
    static LeastSquares regress(Matrix predictors, Matrix targets, double ridge, FitContext context) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        if (ridge == 0) {
            return algebra.leastSquares(predictors, targets);
        }
        List<Feature> features = context.lifting().features();
        double[] penalty = new double[predictors.columns()];
        Arrays.setAll(penalty, j -> isConstant(features, j) ? 0 : Math.sqrt(ridge));
        return algebra.leastSquares(
                predictors.above(Matrix.diagonal(penalty)),
                targets.above(Matrix.zeros(penalty.length, targets.columns())));
    }

    /** Names the features and inputs that the data cannot tell apart. Repeated constants do no harm. */
    static List<Warning> dependence(LeastSquares fit, Lifting lifting) {
        List<Feature> features = lifting.features();
        if (fit.dependentColumns().stream().allMatch(j -> isConstant(features, j))) {
            return List.of();
        }
        List<String> names = Stream.concat(features.stream().map(Feature::name), lifting.channels().inputs().stream())
                .toList();
        List<String> dependent = fit.dependentColumns().stream()
                .filter(j -> j < names.size())
                .map(names::get)
                .toList();
        return List.of(new Warning(
                "rank-deficient",
                "the data has rank " + fit.rank() + " of " + fit.coefficients().rows()
                        + (dependent.isEmpty()
                                ? ""
                                : "; these are zero, repeated or linearly dependent: " + Wording.list(dependent))
                        + ". The model is the smallest that fits, and holds where they stay so."));
    }

    private static boolean isConstant(List<Feature> features, int column) {
        return column < features.size() && features.get(column) instanceof Feature.Constant;
    }
}
