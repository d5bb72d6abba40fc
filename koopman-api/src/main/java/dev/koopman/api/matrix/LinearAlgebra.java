package dev.koopman.api.matrix;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/**
 * Dense linear algebra on real and complex matrices, carried out by a {@link Backend}. It is safe to share between
 * threads, accepts empty matrices, and gives a real result for real arguments wherever one exists. Shapes that do not
 * match raise {@link DataException}. A factorisation of entries that are not finite, or one that does not converge,
 * raises {@link NumericalException}.
 */
public final class LinearAlgebra {
    private final BackendChoice choice;

    LinearAlgebra(BackendChoice choice) {
        this.choice = choice;
    }

    /**
     * Uses the backend that the system property {@code koopman.backend} or the environment variable
     * {@code KOOPMAN_BACKEND} names. Without either, it sends small problems to the portable backend and large ones to a
     * native one that loads. The call is cheap. Take one result for each piece of work: its {@link #name()} and
     * {@link #warnings()} then tell what happened to that work.
     */
    public static LinearAlgebra standard() {
        return Backends.current().standard();
    }

    /**
     * Uses the backend with this name, such as {@code ejml} or {@code openblas}; {@code auto} chooses by size.
     *
     * @throws SpecException if there is no such backend, or it does not load
     */
    public static LinearAlgebra named(String name) {
        return Backends.current().named(name);
    }

    /** Uses this backend for everything. */
    public static LinearAlgebra of(Backend backend) {
        return new LinearAlgebra(operations -> backend);
    }

    /** Returns the name of the backend that has had the heaviest work so far. */
    public String name() {
        return choice.heaviest().name();
    }

    /** Returns what the user should know, such as that a faster backend did not load. */
    public List<Warning> warnings() {
        return choice.warnings();
    }

    /** Returns the linear algebra for many small calls that take so many floating-point operations in all. */
    public LinearAlgebra forWork(double operations) {
        return of(choice.forWork(operations));
    }

    /** Returns A B. */
    public Matrix multiply(Matrix a, Matrix b) {
        if (a.columns() != b.rows()) {
            throw new DataException("a " + a.shape() + " and a " + b.shape() + " matrix cannot be multiplied");
        }
        return product(a.rows(), a, b, choice.forWork(productWork(a, b))::multiply);
    }

    /** Returns Aᴴ B. */
    public Matrix multiplyAdjoint(Matrix a, Matrix b) {
        requireSameRows(a, b);
        return product(a.columns(), a.conjugate(), b, choice.forWork(productWork(a, b))::multiplyTransposed);
    }

    /** Returns the thin QR factorisation. */
    public Qr qr(Matrix a) {
        requireFinite(a);
        return isEmpty(a)
                ? new Qr(Matrix.zeros(a.rows(), 0), Matrix.zeros(0, a.columns()))
                : choice.forWork(4 * cube(a)).qr(a);
    }

    /** Returns the thin singular value decomposition. */
    public Svd svd(Matrix a) {
        requireFinite(a);
        double side = Math.min(a.rows(), a.columns());
        return isEmpty(a)
                ? new Svd(Matrix.zeros(a.rows(), 0), new double[0], Matrix.zeros(a.columns(), 0))
                : choice.forWork(6 * cube(a) + 16 * weight(a) * side * side * side)
                        .svd(a);
    }

    /** Returns the eigenvalues of a square matrix, with its right and left eigenvectors. */
    public Eigen eigen(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a)
                ? new Eigen(List.of(), a, a)
                : choice.forWork(25 * cube(a)).eigen(a);
    }

    /** Returns the eigenvalues alone, arranged as in {@link Eigen}. */
    public List<Complex> eigenvalues(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a) ? List.of() : List.copyOf(choice.forWork(10 * cube(a)).eigenvalues(a));
    }

    /** Returns the {@code count} largest eigenvalues of a symmetric or Hermitian matrix, with their vectors. */
    public HermitianEigen hermitianEigen(Matrix a, int count) {
        requireFiniteSquare(a);
        if (count < 0 || count > a.rows()) {
            throw new DataException("a " + a.shape() + " matrix does not have " + count + " eigenvalues");
        }
        return count == 0
                ? new HermitianEigen(new double[0], Matrix.zeros(a.rows(), 0))
                : choice.forWork(9 * cube(a)).hermitianEigen(a, count);
    }

    /**
     * Returns X with A X = B, for a square A.
     *
     * @throws NumericalException if A is singular: elimination meets a zero pivot, or X overflows
     */
    public Matrix solve(Matrix a, Matrix b) {
        return solution(a, b, choice.forWork(cube(a) + productWork(a, b))::solve);
    }

    /** Does what {@link #solve} does, for a matrix R with only zeros below its diagonal. */
    public Matrix solveTriangular(Matrix r, Matrix b) {
        return solution(r, b, choice.forWork(productWork(r, b))::solveTriangular);
    }

    /**
     * Minimises ‖X G − Y‖. The columns of X are first scaled to unit norm, so that their units decide neither the rank
     * nor, among many solutions, which is taken: the shortest in those scaled terms.
     */
    public LeastSquares leastSquares(Matrix x, Matrix y) {
        requireSameRows(x, y);
        requireFinite(x);
        requireFinite(y);
        return LeastSquaresSolver.solve(forWork(6 * cube(x) + productWork(x, y)), x, y);
    }

    /** Returns the matrix exponential. */
    public Matrix exp(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a) ? a : MatrixFunctions.exp(forWork(20 * cube(a)), a);
    }

    /**
     * Returns the principal matrix logarithm. It needs no eigenbasis.
     *
     * @throws NumericalException naming the eigenvalue, if one is zero or lies on the negative real axis
     */
    public Matrix log(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a) ? a : MatrixFunctions.log(forWork(100 * cube(a)), a);
    }

    /** Returns an empty reducer of rows with this many columns. Its memory grows with the rows up to a square. */
    public RowReducer reducer(int columns, boolean complex) {
        return reducer(columns, complex, backend -> backend.reducer(columns, complex));
    }

    /**
     * Returns a reducer of real rows whose last columns are only to be regressed on the first, which may be faster. The
     * predictors' factor and the coefficients are as accurate as from a {@link #reducer(int, boolean) reducer}. Sums of
     * squared residuals are accurate to the rounding of the targets' own sums of squares.
     */
    public RowReducer regressionReducer(int predictors, int targets) {
        return reducer(predictors + targets, false, backend -> backend.regressionReducer(predictors, targets));
    }

    private RowReducer reducer(int columns, boolean complex, Function<Backend, RowReducer> kernel) {
        return new HoldingReducer(() -> new MovingReducer(choice, columns, complex, kernel), columns, complex);
    }

    static void requireFinite(Matrix a) {
        if (!a.isFinite()) {
            throw new NumericalException("a " + a.shape() + " matrix has entries that are infinite or NaN");
        }
    }

    private static Matrix solution(Matrix a, Matrix b, BinaryOperator<Matrix> solver) {
        requireFiniteSquare(a);
        requireSameRows(a, b);
        requireFinite(b);
        Matrix x = isEmpty(b) ? b : solver.apply(a, b);
        if (!x.isFinite()) {
            throw new NumericalException("a " + a.shape() + " matrix is singular");
        }
        return x;
    }

    /** Puts a complex product together from real ones. */
    private static Matrix product(int rows, Matrix a, Matrix b, BinaryOperator<Matrix> times) {
        if (isEmpty(a) || isEmpty(b)) {
            Matrix zeros = Matrix.zeros(rows, b.columns());
            return a.isComplex() || b.isComplex() ? zeros.toComplex() : zeros;
        }
        Matrix.size(rows, b.columns());
        Matrix real = times.apply(a.realPart(), b.realPart());
        if (!a.isComplex()) {
            return b.isComplex() ? Matrix.ofComplex(real, times.apply(a, b.imagPart())) : real;
        }
        Matrix imag = times.apply(a.imagPart(), b.realPart());
        return b.isComplex()
                ? Matrix.ofComplex(
                        real.minus(times.apply(a.imagPart(), b.imagPart())),
                        imag.plus(times.apply(a.realPart(), b.imagPart())))
                : Matrix.ofComplex(real, imag);
    }

    private static double productWork(Matrix a, Matrix b) {
        return 2 * Math.max(weight(a), weight(b)) * a.rows() * a.columns() * b.columns();
    }

    private static double cube(Matrix a) {
        return weight(a) * a.rows() * a.columns() * Math.min(a.rows(), a.columns());
    }

    private static double weight(Matrix a) {
        return a.isComplex() ? 4 : 1;
    }

    private static boolean isEmpty(Matrix a) {
        return a.rows() == 0 || a.columns() == 0;
    }

    private static void requireSameRows(Matrix a, Matrix b) {
        if (a.rows() != b.rows()) {
            throw new DataException("a " + a.shape() + " and a " + b.shape() + " matrix differ in their rows");
        }
    }

    private static void requireFiniteSquare(Matrix a) {
        if (a.rows() != a.columns()) {
            throw new DataException("a " + a.shape() + " matrix is not square");
        }
        requireFinite(a);
    }
}
