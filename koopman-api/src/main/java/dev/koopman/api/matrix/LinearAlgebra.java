package dev.koopman.api.matrix;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import java.util.List;

/**
 * Dense linear algebra on real and complex matrices. An implementation is safe to share between threads, accepts empty
 * matrices, and gives a real result for real arguments wherever one exists. A factorisation of entries that are not
 * finite, or one that does not converge, raises {@link NumericalException}.
 */
public interface LinearAlgebra {
    /**
     * Returns the backend that the system property {@code koopman.backend} or the environment variable
     * {@code KOOPMAN_BACKEND} names. Without either, it returns one that sends small problems to the portable backend
     * and large ones to a native one that loads. The call is cheap. Take one result for each piece of work: its
     * {@link #name()} and {@link #warnings()} then tell what happened to that work.
     */
    static LinearAlgebra standard() {
        return Backends.current().standard();
    }

    /**
     * Returns the backend with this name, such as {@code ejml} or {@code openblas}; {@code auto} chooses by size.
     *
     * @throws SpecException if there is no such backend, or it does not load
     */
    static LinearAlgebra named(String name) {
        return Backends.current().named(name);
    }

    /** Returns the name under which results record this backend. */
    String name();

    /** Returns what the user should know of this backend, such as that a faster one did not load. */
    default List<Warning> warnings() {
        return List.of();
    }

    /**
     * Returns the backend for work of many small calls that take so many floating-point operations in all. That is this
     * one, unless it chooses among others by size.
     */
    default LinearAlgebra forWork(double operations) {
        return this;
    }

    /** Returns A B. */
    Matrix multiply(Matrix a, Matrix b);

    /** Returns Aᴴ B. */
    default Matrix multiplyAdjoint(Matrix a, Matrix b) {
        return multiply(a.adjoint(), b);
    }

    /** Returns the thin QR factorisation. */
    Qr qr(Matrix a);

    /** Returns the thin singular value decomposition. */
    Svd svd(Matrix a);

    /** Returns the eigenvalues of a square matrix, with its right and left eigenvectors. */
    Eigen eigen(Matrix a);

    /** Returns the eigenvalues alone, arranged as in {@link Eigen}. */
    default List<Complex> eigenvalues(Matrix a) {
        return eigen(a).values();
    }

    /** Returns the {@code count} largest eigenvalues of a symmetric or Hermitian matrix, with their vectors. */
    HermitianEigen hermitianEigen(Matrix a, int count);

    /**
     * Returns X with A X = B, for a square A.
     *
     * @throws NumericalException if A is singular: elimination meets a zero pivot, or X overflows
     */
    Matrix solve(Matrix a, Matrix b);

    /** Does what {@link #solve} does, for a matrix R with only zeros below its diagonal. */
    default Matrix solveTriangular(Matrix r, Matrix b) {
        return solve(r, b);
    }

    /**
     * Minimises ‖X G − Y‖. The columns of X are first scaled to unit norm, so that their units decide neither the rank
     * nor, among many solutions, which is taken: the shortest in those scaled terms.
     */
    default LeastSquares leastSquares(Matrix x, Matrix y) {
        return LeastSquaresSolver.solve(CheckedBackend.of(this), x, y);
    }

    /** Returns the matrix exponential. */
    default Matrix exp(Matrix a) {
        return MatrixFunctions.exp(CheckedBackend.of(this), a);
    }

    /**
     * Returns the principal matrix logarithm. It needs no eigenbasis.
     *
     * @throws NumericalException naming the eigenvalue, if one is zero or lies on the negative real axis
     */
    default Matrix log(Matrix a) {
        return MatrixFunctions.log(CheckedBackend.of(this), a);
    }

    /** Returns an empty reducer of rows with this many columns. Its memory grows with the rows up to a square. */
    default RowReducer reducer(int columns, boolean complex) {
        return new HoldingReducer(() -> triangularReducer(columns, complex), columns, complex);
    }

    /**
     * Returns a reducer of real rows whose last columns are only to be regressed on the first, which may be faster. The
     * predictors' factor and the coefficients are as accurate as from a {@link #reducer}. Sums of squared residuals are
     * accurate to the rounding of the targets' own sums of squares.
     */
    default RowReducer regressionReducer(int predictors, int targets) {
        return new HoldingReducer(() -> triangularRegressionReducer(predictors, targets), predictors + targets, false);
    }

    /**
     * Returns the kernel to which a {@link #reducer} turns once its rows outnumber its columns. It may take the memory
     * of a square at once, and check nothing; its factor is square and upper triangular. Backends implement this, and
     * everyone else calls {@link #reducer}.
     */
    RowReducer triangularReducer(int columns, boolean complex);

    /** Returns the kernel of a {@link #regressionReducer}. The default is the {@link #triangularReducer}. */
    default RowReducer triangularRegressionReducer(int predictors, int targets) {
        return triangularReducer(predictors + targets, false);
    }
}
