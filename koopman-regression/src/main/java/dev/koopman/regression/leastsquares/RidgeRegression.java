package dev.koopman.regression.leastsquares;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.model.Dynamics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Least squares of targets on the predictors [z, u, u₁ z, u₂ z, …], of which the products may be absent. Rows are
 * samples.
 *
 * @param ridge the penalty on the squared coefficients
 */
public record RidgeRegression(FitContext context, double ridge) {
    /**
     * Returns the rows that put the penalty under predictors which start with these features. A constant's coefficient
     * is not penalised.
     */
    public static Matrix penalty(double ridge, int predictors, List<Feature> features) {
        if (ridge == 0) {
            return Matrix.zeros(0, predictors);
        }
        double[] diagonal = new double[predictors];
        Arrays.setAll(diagonal, j -> isConstant(features, j) ? 0 : Math.sqrt(ridge));
        return Matrix.diagonal(diagonal);
    }

    /** Returns targets with rows of zeros below them, as many as their predictors have gained. */
    public static Matrix padded(Matrix targets, int rows) {
        return rows == targets.rows() ? targets : targets.above(Matrix.zeros(rows - targets.rows(), targets.columns()));
    }

    public static boolean isConstant(List<Feature> features, int column) {
        return column < features.size() && features.get(column) instanceof Feature.Constant;
    }

    /** Cuts the transpose of [A, B, N₁, N₂, …] into its parts. */
    public static Dynamics dynamics(Matrix coefficients, int inputs, boolean continuous) {
        int size = coefficients.columns();
        Matrix a = coefficients.rowRange(0, size).transpose();
        Matrix b = coefficients.rowRange(size, size + inputs).transpose();
        List<Matrix> bilinear = new ArrayList<>();
        for (int from = size + inputs; from < coefficients.rows(); from += size) {
            bilinear.add(coefficients.rowRange(from, from + size).transpose());
        }
        return (continuous ? Dynamics.continuous(a, b) : Dynamics.discrete(a, b)).withBilinear(bilinear);
    }

    /** Returns the warning for data that has more features than rows. */
    public static Warning fewPairs(int features, long pairs) {
        return new Warning(
                "few-pairs",
                "the " + Wording.count(features, "feature") + " outnumber the " + Wording.count(pairs, "pair")
                        + " of rows, so the model lives in the snapshots' subspace and fits their noise too: give more"
                        + " rows, or choose a rank with dmd(rank=). Each row must be one moment, so data with time along its columns needs transposing");
    }

    /** Solves. The product of an input and a constant repeats the input, and is left out. */
    public LeastSquares solve(Matrix predictors, Matrix targets) {
        double[] used = new double[predictors.columns()];
        Arrays.setAll(used, j -> repeatsInput(j) ? 0 : 1);
        return solve(predictors.scaleColumns(used), targets, context.lifting().features());
    }

    /** Solves for all features within the span of the snapshots, for data with fewer of them than features. */
    public Estimate solveInSubspace(Matrix predictors, Matrix targets, long pairs, boolean continuous) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        int features = context.lifting().size();
        Matrix current = predictors.columnRange(0, features);
        Svd svd = algebra.svd(current.transpose());
        LinearBasis basis = LinearBasis.orthonormal(
                Truncation.NONE.apply(svd, pairs, new ArrayList<>()).u());
        Matrix reduced =
                basis.coordinates(current, algebra).beside(predictors.columnRange(features, features + inputs()));
        for (int from = features + inputs(); from < predictors.columns(); from += features) {
            reduced = reduced.beside(basis.coordinates(predictors.columnRange(from, from + features), algebra));
        }
        LeastSquares fit = solve(reduced, basis.coordinates(targets, algebra), List.of());
        return basis.estimate(dynamics(fit.coefficients(), inputs(), continuous), context.lifting())
                .withDiagnostic(Truncation.table(svd))
                .withWarning(fewPairs(features, pairs));
    }

    /** Names the predictors that the data cannot tell apart. Repeated constants do no harm. */
    public List<Warning> dependence(LeastSquares fit) {
        List<Integer> dependent =
                fit.dependentColumns().stream().filter(j -> !repeatsInput(j)).toList();
        List<Feature> features = context.lifting().features();
        if (dependent.stream().allMatch(j -> isConstant(features, j))) {
            return List.of();
        }
        return List.of(new Warning(
                "rank-deficient",
                "the data has rank " + fit.rank() + " of "
                        + MatrixOperations.indices(fit.coefficients().rows(), j -> !repeatsInput(j)).length
                        + "; these are zero, repeated or linearly dependent: "
                        + Wording.list(dependent.stream().map(this::name).toList())
                        + ". The model is the smallest that fits, and holds where they stay so."));
    }

    /** Names them for a regressor that solves in a way of its own. */
    public List<Warning> dependence(Matrix predictors) {
        return dependence(solve(predictors, predictors.columnRange(0, 1)));
    }

    private LeastSquares solve(Matrix predictors, Matrix targets, List<Feature> features) {
        Matrix penalised = predictors.above(penalty(ridge, predictors.columns(), features));
        return context.execution().linearAlgebra().leastSquares(penalised, padded(targets, penalised.rows()));
    }

    private int inputs() {
        return context.lifting().channels().inputs().size();
    }

    private boolean repeatsInput(int column) {
        Lifting lifting = context.lifting();
        int product = column - lifting.size() - inputs();
        return product >= 0 && isConstant(lifting.features(), product % lifting.size());
    }

    private String name(int column) {
        Lifting lifting = context.lifting();
        if (column < lifting.size()) {
            return lifting.features().get(column).name();
        }
        List<String> inputs = lifting.channels().inputs();
        int product = column - lifting.size() - inputs.size();
        return product < 0
                ? inputs.get(column - lifting.size())
                : inputs.get(product / lifting.size()) + "*" + name(product % lifting.size());
    }
}
