package dev.koopman.regression.subspace;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Eigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.Arrays;

/**
 * Finds A and C by the past-output MOESP method (Verhaegen, 1994). The future outputs are Y = Γ s + H U + noise, where Γ is the
 * observability matrix and U the future inputs. Once U is allowed for, the part of Y that the past predicts spans Γ, since noise
 * to come is independent of the past. So the estimate is consistent under sensor noise, as least squares on delays is not.
 */
public final class SubspaceIdentification {
    /** Noise below this share of an output's deviation counts as this much, so that exact data gives finite weights. */
    private static final double NOISE_FLOOR = 1e-8;

    /** The ridge that settles the dependence among the past rows of exact data. It lies between rounding and the floor. */
    private static final double RIDGE = 1e-11;

    /** A state must stand this far above the largest singular value that chance would give independent windows, as they overlap. */
    private static final double SIGNIFICANCE = 1.4;

    private final HankelFactor data;
    private final LinearAlgebra algebra;

    /** Factors of the future outputs' parts that the past predicts, and that nothing does. The second is triangular. */
    private final Matrix predicted;

    private final Matrix unpredicted;
    private final Svd canonical;

    /** How the directions of the future outputs are weighed against each other. */
    public enum Weighting {
        /** By their noise, as in canonical variate analysis: the most accurate, if the order holds every significant state. */
        NOISE,
        /** Equally, so that an order which is too low keeps the states that move the outputs most. */
        EQUAL
    }

    /** Takes standardised windows. */
    public SubspaceIdentification(HankelFactor data, LinearAlgebra algebra) {
        this.data = data;
        this.algebra = algebra;
        int past = data.past();
        Matrix inputs = data.inputs(past, data.length());
        Matrix predictors = inputs.beside(data.inputs(0, past)).beside(data.outputs(0, past));
        Matrix all = data.centred(predictors.beside(data.outputs(past, data.length())));
        int first = predictors.columns();
        double[] floors = new double[all.columns()];
        Arrays.setAll(floors, j -> j < first ? RIDGE : NOISE_FLOOR);
        Matrix future = algebra.qr(all.above(Matrix.diagonal(floors))).r().columnRange(first, all.columns());
        predicted = future.rowRange(inputs.columns(), first);
        unpredicted = future.rowRange(first, all.columns());
        canonical = algebra.svd(algebra.multiply(predicted, whitening(unpredicted.rows())));
    }

    /** Returns the fewest windows from which a system can be identified: more than the columns that are regressed on. */
    public static long minWindows(int past, int outputs, int inputs) {
        return (long) past * (2L * outputs + 2L * inputs) + 2;
    }

    /** Returns the highest order that so many past rows can show. A is found from all blocks of Γ but one. */
    public static int maxOrder(int past, int outputs) {
        return (past - 1) * outputs;
    }

    /** Returns, for each possible state, the ratio of its part in the future outputs to the noise's, in falling order. */
    double[] singularValues() {
        return canonical.values();
    }

    /** Returns how many singular values are larger than noise would make them. */
    int significantOrder() {
        double freedom = (double) data.windows() - predicted.rows() - data.past() * data.inputCount() - 1;
        double chance = (Math.sqrt(predicted.rows()) + Math.sqrt(predicted.columns()))
                / (Math.sqrt(freedom) - Math.sqrt(predicted.columns()));
        return (int) Arrays.stream(canonical.values())
                .filter(value -> value > SIGNIFICANCE * chance)
                .count();
    }

    /**
     * Returns the system of an order.
     *
     * @param direct whether it has a D
     * @param maxRadius poles beyond this are reflected in the unit circle
     */
    public StateSpace system(int order, Weighting weighting, boolean direct, double maxRadius) {
        int outputs = data.outputCount();
        Matrix gamma = weighting == Weighting.NOISE
                ? algebra.multiplyAdjoint(unpredicted, canonical.v().columnRange(0, order))
                : algebra.svd(predicted).v().columnRange(0, order);
        gamma = gamma.scaleColumns(
                Arrays.stream(gamma.columnNorms()).map(norm -> 1 / norm).toArray());

        // Each block of Γ is the one before it times A.
        int shifted = gamma.rows() - outputs;
        Matrix weights = weighting == Weighting.NOISE ? whitening(shifted) : Matrix.identity(shifted);
        Matrix a = algebra.leastSquares(
                        algebra.multiplyAdjoint(weights, gamma.rowRange(0, shifted)),
                        algebra.multiplyAdjoint(weights, gamma.rowRange(outputs, gamma.rows())))
                .coefficients();
        return InputResponse.fit(reflected(a, maxRadius), gamma.rowRange(0, outputs), direct, data, algebra);
    }

    /** Returns the matrix that makes the noise in the first so many future outputs white. */
    private Matrix whitening(int size) {
        return algebra.solveTriangular(unpredicted.rowRange(0, size).columnRange(0, size), Matrix.identity(size));
    }

    /** Moves each eigenvalue beyond the radius to its mirror image in the unit circle, and leaves the others. */
    private Matrix reflected(Matrix a, double maxRadius) {
        Eigen eigen = algebra.eigen(a);
        Matrix moved = a.toComplex();
        for (int i = 0; i < a.rows(); i++) {
            Complex value = eigen.values().get(i);
            if (value.abs() > maxRadius) {
                Matrix right = eigen.right().columnRange(i, i + 1);
                Matrix left = eigen.left().columnRange(i, i + 1).adjoint();
                Complex change = value.times(1 / (value.abs() * value.abs()) - 1);
                moved = moved.plus(right.times(left)
                        .times(change.dividedBy(left.times(right).entry(0, 0))));
            }
        }
        return moved.realPart();
    }
}
