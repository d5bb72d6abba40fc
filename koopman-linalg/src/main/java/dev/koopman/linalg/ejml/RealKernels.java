package dev.koopman.linalg.ejml;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.ejml.dense.row.decomposition.svd.implicitqr.SvdImplicitQrAlgorithm_DDRM;

/** The calls into EJML. It stores row after row, so each of its matrices is the transpose of ours. */
final class RealKernels {
    /** In a matrix of about unit norm, entries below this are dropped: their squares would vanish in the iteration. */
    private static final double NEGLIGIBLE = 1e-60;

    private RealKernels() {}

    static Matrix multiply(Matrix a, Matrix b) {
        DMatrixRMaj product = new DMatrixRMaj(b.columns(), a.rows());
        CommonOps_DDRM.mult(transposeOf(b), transposeOf(a), product);
        return fromTranspose(product);
    }

    /** Decomposes the real upper bidiagonal part of a square matrix of about unit norm. */
    static Svd bidiagonalSvd(ColumnArrays b) {
        int size = b.count();
        DMatrixRMaj u = CommonOps_DDRM.identity(size);
        DMatrixRMaj v = CommonOps_DDRM.identity(size);
        SvdImplicitQrAlgorithm_DDRM iteration = new SvdImplicitQrAlgorithm_DDRM();
        iteration.setMatrix(size, size, band(size, i -> b.real[i][i]), band(size - 1, i -> b.real[i + 1][i]));
        iteration.setUt(u);
        iteration.setVt(v);
        if (!iteration.process()) {
            throw new NumericalException("the SVD of a " + size + " × " + size + " matrix did not converge");
        }
        int[] order = falling(size, i -> Math.abs(iteration.getSingularValue(i)));
        double[] signed =
                Arrays.stream(order).mapToDouble(iteration::getSingularValue).toArray();
        double[] signs = Arrays.stream(signed).map(value -> value < 0 ? -1 : 1).toArray();
        return new Svd(
                fromTranspose(u).selectColumns(order).scaleColumns(signs),
                Arrays.stream(signed).map(Math::abs).toArray(),
                fromTranspose(v).selectColumns(order));
    }

    /** Decomposes the real symmetric matrix, of about unit norm, with the diagonal and the subdiagonal of this one. */
    static HermitianEigen tridiagonalEigen(ColumnArrays t, int count) {
        int size = t.count();
        DMatrixRMaj vectors = CommonOps_DDRM.identity(size);
        SymmetricQREigenHelper_DDRM state = new SymmetricQREigenHelper_DDRM();
        state.init(band(size, i -> t.real[i][i]), band(size - 1, i -> t.real[i][i + 1]), size);
        state.setQ(vectors);
        SymmetricQrAlgorithm_DDRM iteration = new SymmetricQrAlgorithm_DDRM(state);
        // Given the bands again, the iteration would start anew and forget the vectors.
        if (!iteration.process(size, null, null)) {
            throw new NumericalException("the eigenvalues of a " + size + " × " + size + " matrix did not converge");
        }
        int[] order = Arrays.copyOf(falling(size, iteration::getEigenvalue), count);
        return new HermitianEigen(
                Arrays.stream(order).mapToDouble(iteration::getEigenvalue).toArray(),
                fromTranspose(vectors).selectColumns(order));
    }

    private static double[] band(int length, IntToDoubleFunction entry) {
        return IntStream.range(0, length)
                .mapToDouble(entry)
                .map(value -> Math.abs(value) < NEGLIGIBLE ? 0 : value)
                .toArray();
    }

    private static int[] falling(int size, IntToDoubleFunction value) {
        return IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -value.applyAsDouble(i)))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static DMatrixRMaj transposeOf(Matrix a) {
        return DMatrixRMaj.wrap(a.columns(), a.rows(), a.toColumnMajor());
    }

    private static Matrix fromTranspose(DMatrixRMaj a) {
        return Matrix.wrap(a.numCols, a.numRows, a.data);
    }
}
