package dev.koopman.openblas;

import static dev.koopman.openblas.Lapack.BY_COLUMNS;
import static dev.koopman.openblas.Lapack.NO;
import static dev.koopman.openblas.Lapack.VECTORS;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Eigen;
import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.openblas.global.openblas;

/** The singular values and eigenvalues of square matrices, with their vectors. */
final class Spectra {
    private static final byte THIN = 'S';
    private static final byte LOWER = 'L';
    private static final byte BY_INDEX = 'I';

    private Spectra() {}

    static Svd svd(Matrix matrix) {
        return svd(matrix, true);
    }

    /** Without vectors, those of the result are only placeholders. */
    static Eigen eigen(Matrix matrix, boolean withVectors) {
        int n = matrix.rows();
        int k = withVectors ? n : 1;
        byte job = withVectors ? VECTORS : NO;
        boolean complex = matrix.isComplex();
        try (NativeMatrix copy = NativeMatrix.of(matrix);
                NativeMatrix values = new NativeMatrix(n, 1, complex);
                NativeMatrix imag = new NativeMatrix(n, 1, false);
                NativeMatrix left = new NativeMatrix(k, k, complex);
                NativeMatrix right = new NativeMatrix(k, k, complex)) {
            DoublePointer a = copy.data;
            DoublePointer w = values.data;
            int status = Cores.run(
                    Lapack.work(matrix),
                    () -> complex
                            ? openblas.LAPACKE_zgeev(BY_COLUMNS, job, job, n, a, n, w, left.data, k, right.data, k)
                            : openblas.LAPACKE_dgeev(
                                    BY_COLUMNS, job, job, n, a, n, w, imag.data, left.data, k, right.data, k));
            Lapack.check(status, "the eigenvalues of a " + matrix.shape() + " matrix");
            Matrix column = complex ? values.toMatrix() : Matrix.ofComplex(values.toMatrix(), imag.toMatrix());
            // Adding zero turns −0 into 0.
            List<Complex> list = IntStream.range(0, n)
                    .mapToObj(i -> column.entry(i, 0).plus(Complex.ZERO))
                    .toList();
            return complex || !withVectors
                    ? new Eigen(list, right.toMatrix(), left.toMatrix())
                    : new Eigen(list, unpacked(right.toMatrix(), list), unpacked(left.toMatrix(), list));
        }
    }

    static HermitianEigen hermitianEigen(Matrix matrix, int count) {
        int n = matrix.rows();
        int first = n - count + 1;
        // Bisection loses digits on a matrix of tiny norm; a power of two rescales it without rounding.
        double scale = Math.scalb(1.0, Math.min(1000, Math.max(-1000, Math.getExponent(matrix.norm()))));
        try (NativeMatrix copy = NativeMatrix.of(matrix.times(1 / scale));
                NativeMatrix values = new NativeMatrix(n, 1, false);
                NativeMatrix vectors = new NativeMatrix(n, count, matrix.isComplex());
                IntPointer found = new IntPointer(1L);
                IntPointer support = new IntPointer(2L * n)) {
            DoublePointer a = copy.data;
            DoublePointer w = values.data;
            DoublePointer z = vectors.data;
            int status = Cores.run(
                    Lapack.work(matrix),
                    () -> matrix.isComplex()
                            ? openblas.LAPACKE_zheevr(
                                    BY_COLUMNS,
                                    VECTORS,
                                    BY_INDEX,
                                    LOWER,
                                    n,
                                    a,
                                    n,
                                    0,
                                    0,
                                    first,
                                    n,
                                    0,
                                    found,
                                    w,
                                    z,
                                    n,
                                    support)
                            : openblas.LAPACKE_dsyevr(
                                    BY_COLUMNS,
                                    VECTORS,
                                    BY_INDEX,
                                    LOWER,
                                    n,
                                    a,
                                    n,
                                    0,
                                    0,
                                    first,
                                    n,
                                    0,
                                    found,
                                    w,
                                    z,
                                    n,
                                    support));
            if (count < n && (status > 0 || found.get() != count)) {
                // Bisection can fail to cut a cluster of equal eigenvalues; the whole spectrum needs no cut.
                HermitianEigen all = hermitianEigen(matrix, n);
                return new HermitianEigen(
                        Arrays.copyOf(all.values(), count), all.vectors().columnRange(0, count));
            }
            Lapack.check(status, "the eigenvalues of a " + matrix.shape() + " matrix");
            int[] falling = IntStream.range(0, count).map(k -> count - 1 - k).toArray();
            return new HermitianEigen(
                    values.toMatrix().selectRows(falling).times(scale).column(0),
                    vectors.toMatrix().selectColumns(falling));
        }
    }

    /** Divide and conquer is the faster method, and QR iteration the one to turn to if it does not converge. */
    private static Svd svd(Matrix matrix, boolean divide) {
        int n = matrix.rows();
        boolean complex = matrix.isComplex();
        try (NativeMatrix copy = NativeMatrix.of(matrix);
                NativeMatrix values = new NativeMatrix(n, 1, false);
                NativeMatrix left = new NativeMatrix(n, n, complex);
                NativeMatrix rightAdjoint = new NativeMatrix(n, n, complex);
                NativeMatrix scratch = new NativeMatrix(n, 1, false)) {
            DoublePointer a = copy.data;
            DoublePointer s = values.data;
            DoublePointer u = left.data;
            DoublePointer v = rightAdjoint.data;
            int status = Cores.run(Lapack.work(matrix), () -> {
                if (divide) {
                    return complex
                            ? openblas.LAPACKE_zgesdd(BY_COLUMNS, THIN, n, n, a, n, s, u, n, v, n)
                            : openblas.LAPACKE_dgesdd(BY_COLUMNS, THIN, n, n, a, n, s, u, n, v, n);
                }
                return complex
                        ? openblas.LAPACKE_zgesvd(BY_COLUMNS, THIN, THIN, n, n, a, n, s, u, n, v, n, scratch.data)
                        : openblas.LAPACKE_dgesvd(BY_COLUMNS, THIN, THIN, n, n, a, n, s, u, n, v, n, scratch.data);
            });
            if (status <= 0 || !divide) {
                Lapack.check(status, "the SVD of a " + matrix.shape() + " matrix");
                // LAPACK may give −0 for a zero.
                double[] moduli = Arrays.stream(values.toMatrix().column(0))
                        .map(Math::abs)
                        .toArray();
                return new Svd(left.toMatrix(), moduli, rightAdjoint.toMatrix().adjoint());
            }
        }
        return svd(matrix, false);
    }

    /** For a conjugate pair, dgeev stores the two parts of the first vector in the pair's two columns. */
    private static Matrix unpacked(Matrix packed, List<Complex> values) {
        if (values.stream().allMatch(value -> value.imag() == 0)) {
            return packed;
        }
        double[] signs =
                values.stream().mapToDouble(value -> Math.signum(value.imag())).toArray();
        int[] real = IntStream.range(0, signs.length)
                .map(j -> signs[j] < 0 ? j - 1 : j)
                .toArray();
        int[] imag = IntStream.range(0, signs.length)
                .map(j -> signs[j] > 0 ? j + 1 : j)
                .toArray();
        return Matrix.ofComplex(
                packed.selectColumns(real), packed.selectColumns(imag).scaleColumns(signs));
    }
}
