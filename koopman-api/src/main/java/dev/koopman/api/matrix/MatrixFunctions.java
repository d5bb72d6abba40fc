package dev.koopman.api.matrix;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The exponential and the logarithm, from products and linear solves (Higham, Functions of Matrices, 2008). */
final class MatrixFunctions {
    /** The degree at which scaling and squaring is cheapest in doubles (Higham, 2005). */
    private static final int EXP_DEGREE = 13;

    /** The norm up to which the Padé approximant of exp of that degree is exact to rounding. */
    private static final double EXP_RADIUS = 5.37;

    /** The norm of X up to which the Padé approximant of log(I + X) of degree 7 is. */
    private static final double LOG_RADIUS = 0.26;

    /** The seven-point Gauss–Legendre rule on [−1, 1], whose sum for ∫ X (I + t X)⁻¹ dt is that approximant. */
    private static final double[] NODES = {0, 0.4058451513773972, 0.7415311855993945, 0.9491079123427585};

    private static final double[] WEIGHTS = {
        0.4179591836734694, 0.3818300505051189, 0.27970539148927664, 0.1294849661688697
    };

    /** The relative error of exp(log A) beyond which the logarithm is refused. */
    private static final double LOG_RESIDUAL = 1e-6;

    /** Square roots, and the iteration for each, need a few tens of steps unless there is no logarithm. */
    private static final int MAX_STEPS = 100;

    private MatrixFunctions() {}

    static Matrix exp(LinearAlgebra algebra, Matrix a) {
        Matrix result = balanced(a, balanced -> scaleAndSquare(algebra, balanced));
        if (!result.isFinite()) {
            throw new NumericalException("the exponential of a " + a.shape() + " matrix overflows");
        }
        return result;
    }

    static Matrix log(LinearAlgebra algebra, Matrix a) {
        return balanced(a, balanced -> {
            requireLogarithm(algebra, balanced);
            Matrix log = unscaleAndUnsquare(algebra, balanced);
            // Rounding can move a defective eigenvalue off the negative axis, by enough to pass for a complex pair.
            if (!(scaleAndSquare(algebra, log).minus(balanced).norm() <= LOG_RESIDUAL * balanced.norm())) {
                throw noConvergence();
            }
            return log;
        });
    }

    /** Since f(A) = D f(D⁻¹ A D) D⁻¹, the units of the states need not inflate the norm that sets the scaling. */
    private static Matrix balanced(Matrix a, UnaryOperator<Matrix> function) {
        // The identity lets a row of zeros, as in [A B; 0 0], take part.
        double[] factors = Balancing.moduli(a).plus(Matrix.identity(a.rows())).balancingFactors();
        double[] inverses = Arrays.stream(factors).map(factor -> 1 / factor).toArray();
        return function.apply(a.scaleRows(inverses).scaleColumns(factors))
                .scaleRows(factors)
                .scaleColumns(inverses);
    }

    private static Matrix scaleAndSquare(LinearAlgebra algebra, Matrix a) {
        int squarings = Math.max(0, Math.getExponent(oneNorm(a) / EXP_RADIUS) + 1);
        Matrix x = a.times(Math.scalb(1.0, -squarings));
        double[] c = new double[EXP_DEGREE + 1];
        c[0] = 1;
        for (int k = 1; k <= EXP_DEGREE; k++) {
            c[k] = c[k - 1] * (EXP_DEGREE - k + 1) / (k * (2 * EXP_DEGREE - k + 1));
        }
        Matrix x2 = algebra.multiply(x, x);
        Matrix x4 = algebra.multiply(x2, x2);
        Matrix x6 = algebra.multiply(x4, x2);
        Matrix even = everyOtherTerm(algebra, c, 0, x2, x4, x6);
        Matrix odd = algebra.multiply(x, everyOtherTerm(algebra, c, 1, x2, x4, x6));
        Matrix result = algebra.solve(even.minus(odd), even.plus(odd));
        for (int k = 0; k < squarings; k++) {
            result = algebra.multiply(result, result);
        }
        return result;
    }

    /** Returns the sum of c[first + k] Xᵏ over k = 0, 2, …, 12. */
    private static Matrix everyOtherTerm(
            LinearAlgebra algebra, double[] c, int first, Matrix x2, Matrix x4, Matrix x6) {
        Matrix low = x2.times(c[first + 2]).plus(x4.times(c[first + 4])).plus(x6.times(c[first + 6]));
        Matrix high = x2.times(c[first + 8]).plus(x4.times(c[first + 10])).plus(x6.times(c[first + 12]));
        return algebra.multiply(x6, high)
                .plus(low)
                .plus(Matrix.identity(x2.rows()).times(c[first]));
    }

    private static void requireLogarithm(LinearAlgebra algebra, Matrix a) {
        double rounding = 4 * Math.ulp(1.0) * oneNorm(a);
        // The eigenvalues of a triangular matrix are exact, however small.
        boolean exact =
                Matrix.of(a.rows(), a.rows(), (i, j) -> i > j ? a.entry(i, j).abs() : 0)
                                .norm()
                        == 0;
        for (Complex value : algebra.eigenvalues(a)) {
            boolean zero = value.abs() <= (exact ? 0 : rounding);
            if (zero || (value.real() < 0 && Math.abs(value.imag()) <= (exact ? 0 : rounding))) {
                throw new NumericalException("the matrix has no principal logarithm: its eigenvalue "
                        + Wording.number(value.real())
                        + (zero ? " is zero to within rounding" : " lies on the negative real axis"));
            }
        }
    }

    private static Matrix unscaleAndUnsquare(LinearAlgebra algebra, Matrix a) {
        Matrix identity = Matrix.identity(a.rows());
        Matrix root = a;
        int roots = 0;
        while (oneNorm(root.minus(identity)) > LOG_RADIUS) {
            if (++roots > MAX_STEPS) {
                throw noConvergence();
            }
            root = squareRoot(algebra, root);
        }
        Matrix x = root.minus(identity);
        Matrix sum = Matrix.zeros(a.rows(), a.rows());
        for (int k = 1 - NODES.length; k < NODES.length; k++) {
            double t = (1 + Math.signum(k) * NODES[Math.abs(k)]) / 2;
            sum = sum.plus(algebra.solve(identity.plus(x.times(t)), x).times(WEIGHTS[Math.abs(k)] / 2));
        }
        return sum.times(Math.scalb(1.0, roots));
    }

    /** The iteration of Denman and Beavers, in which Y tends to the root and Z to its inverse. */
    private static Matrix squareRoot(LinearAlgebra algebra, Matrix a) {
        Matrix identity = Matrix.identity(a.rows());
        Matrix y = a;
        Matrix z = identity;
        double change = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS; step++) {
            Matrix yInverse = algebra.solve(y, identity);
            Matrix zInverse = algebra.solve(z, identity);
            // Far from the limit, a scale that evens the two terms of each mean saves many steps.
            double scale = change < 0.01
                    ? 1
                    : Math.sqrt(Math.hypot(yInverse.norm(), zInverse.norm()) / Math.hypot(y.norm(), z.norm()));
            Matrix nextY = y.times(scale / 2).plus(zInverse.times(0.5 / scale));
            Matrix nextZ = z.times(scale / 2).plus(yInverse.times(0.5 / scale));
            double before = change;
            change = Math.max(
                    nextY.minus(y).norm() / nextY.norm(), nextZ.minus(z).norm() / nextZ.norm());
            y = nextY;
            z = nextZ;
            // Convergence is quadratic, so a small change that has stopped falling is rounding.
            if (change < 1e-12 || (change < 1e-6 && change > 0.75 * before)) {
                return y;
            }
        }
        throw noConvergence();
    }

    private static NumericalException noConvergence() {
        return new NumericalException(
                "the matrix logarithm did not converge: an eigenvalue is too near zero or the negative real axis");
    }

    private static double oneNorm(Matrix a) {
        Matrix moduli = Balancing.moduli(a);
        double largest = 0;
        for (int j = 0; j < a.columns(); j++) {
            largest = Math.max(largest, Arrays.stream(moduli.column(j)).sum());
        }
        return largest;
    }
}
