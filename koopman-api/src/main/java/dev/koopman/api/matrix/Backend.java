package dev.koopman.api.matrix;

import dev.koopman.api.error.NumericalException;
import java.util.List;

/**
 * The kernels behind {@link LinearAlgebra}. A plugin implements this and offers it with a {@link BackendProvider};
 * everyone else calls {@link LinearAlgebra}, which checks the arguments first. So the factorisations here see only
 * matrices that are finite, not empty and of matching shapes, and the two products see only real ones.
 *
 * <p>An implementation is safe to share between threads, and gives a real result for real arguments wherever one
 * exists. A factorisation that does not converge raises {@link NumericalException}.
 */
public interface Backend {
    /** Returns the name under which results record this backend: that of its provider. */
    String name();

    /** Returns A B. */
    Matrix multiply(Matrix a, Matrix b);

    /** Returns Aᵀ B. */
    default Matrix multiplyTransposed(Matrix a, Matrix b) {
        return multiply(a.transpose(), b);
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
     * @throws NumericalException if elimination meets a zero pivot
     */
    Matrix solve(Matrix a, Matrix b);

    /** Does what {@link #solve} does, for a matrix R with only zeros below its diagonal. */
    default Matrix solveTriangular(Matrix r, Matrix b) {
        return solve(r, b);
    }

    /**
     * Returns an empty reducer whose factor is square and upper triangular. It is asked for only once the rows outnumber
     * the columns, so it may take the memory of a square at once, and it need check nothing.
     */
    RowReducer reducer(int columns, boolean complex);

    /** Returns a reducer like {@link #reducer} that need be only as exact as {@link LinearAlgebra#regressionReducer}. */
    default RowReducer regressionReducer(int predictors, int targets) {
        return reducer(predictors + targets, false);
    }
}
