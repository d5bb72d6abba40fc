package dev.koopman.regression.structured;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.model.Dynamics;
import dev.koopman.regression.leastsquares.LinearBasis;
import dev.koopman.regression.leastsquares.MatrixOperations;
import dev.koopman.regression.leastsquares.RidgeRegression;
import dev.koopman.regression.leastsquares.Snapshots;
import dev.koopman.regression.leastsquares.Truncation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Least squares in which A has a structure. The structure binds the features that vary; the coefficients of constants
 * and inputs are free, so they are projected out first and fitted to what is left.
 *
 * @param structure solves the problem that remains
 */
public record StructuredFit(FitContext context, double ridge, Function<Procrustes, Matrix> structure) {
    /** The square matrices that a solution and its model hold at once, roughly. */
    private static final int COPIES = 8;

    /** Solves in the features themselves. */
    public Estimate solve(Snapshots data) {
        List<Feature> features = context.lifting().features();
        double bytes = (double) COPIES * Double.BYTES * features.size() * features.size();
        if (bytes > Runtime.getRuntime().maxMemory()) {
            throw new DataException("this structure needs a " + features.size() + " × " + features.size()
                    + " operator, which passes the JVM's memory: use fewer features, or raise the limit with -Xmx");
        }
        Estimate estimate = Estimate.of(dynamics(data, features));
        RidgeRegression plain = new RidgeRegression(context, ridge);
        return data.isWide()
                ? estimate
                : estimate.withWarnings(plain.dependence(data.current().beside(data.inputs())));
    }

    /** Solves in the leading subspace of the features that vary, which keeps a structure that no rotation changes. */
    public Estimate solveInSubspace(Snapshots data, Truncation truncation) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        List<Feature> features = context.lifting().features();
        int[] varying = varying(features);
        int[] constants = MatrixOperations.indices(features.size(), j -> RidgeRegression.isConstant(features, j));
        List<Warning> warnings = new ArrayList<>();
        if (!truncation.isGiven()) {
            warnings.add(RidgeRegression.fewPairs(features.size(), data.pairs()));
        }
        Svd whole = algebra.svd(data.current().selectColumns(varying).transpose());
        Matrix leading = truncation.apply(whole, data.pairs(), warnings).u();
        LinearBasis basis = LinearBasis.orthonormal(MatrixOperations.spreadRows(leading, varying, features.size())
                .beside(MatrixOperations.spreadRows(Matrix.identity(constants.length), constants, features.size())));
        List<Feature> coordinates = Stream.concat(
                        Channels.numbered("z", leading.columns()).stream().map(Feature::computed),
                        Arrays.stream(constants).mapToObj(features::get))
                .toList();
        return basis.estimate(dynamics(data.in(basis, algebra), coordinates), context.lifting())
                .withWarnings(warnings)
                .withDiagnostic(Truncation.table(whole));
    }

    private Dynamics dynamics(Snapshots data, List<Feature> features) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        Matrix predictors = data.current().beside(data.inputs());
        int count = predictors.columns();
        predictors = predictors.above(RidgeRegression.penalty(ridge, count, features));
        int[] varying = varying(features);
        int[] others =
                MatrixOperations.indices(count, j -> j >= features.size() || RidgeRegression.isConstant(features, j));
        Matrix free = predictors.selectColumns(others);
        Matrix x = predictors.selectColumns(varying);
        Matrix y = RidgeRegression.padded(data.next().selectColumns(varying), x.rows());

        Matrix xOnFree = algebra.leastSquares(free, x).coefficients();
        Matrix yOnFree = algebra.leastSquares(free, y).coefficients();
        Matrix bound = structure.apply(new Procrustes(
                x.minus(algebra.multiply(free, xOnFree)), y.minus(algebra.multiply(free, yOnFree)), algebra));
        Matrix fitted = MatrixOperations.spreadRows(bound, varying, count)
                .plus(MatrixOperations.spreadRows(yOnFree.minus(algebra.multiply(xOnFree, bound)), others, count));
        Matrix staying =
                Matrix.of(count, features.size(), (i, j) -> i == j && RidgeRegression.isConstant(features, j) ? 1 : 0);
        return RidgeRegression.dynamics(
                MatrixOperations.spreadRows(fitted.transpose(), varying, features.size())
                        .transpose()
                        .plus(staying),
                data.inputs().columns(),
                false);
    }

    private static int[] varying(List<Feature> features) {
        int[] varying = MatrixOperations.indices(features.size(), j -> !RidgeRegression.isConstant(features, j));
        if (varying.length == 0) {
            throw new DataException("every feature is a constant, so there is no operator to give a structure");
        }
        return varying;
    }
}
