package dev.koopman.regression.structured;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Qr;
import dev.koopman.api.matrix.Svd;
import dev.koopman.regression.leastsquares.MatrixOperations;
import dev.koopman.regression.leastsquares.RidgeRegression;
import dev.koopman.regression.leastsquares.Truncation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Minimises ‖X G − Y‖ over matrices G of one structure (Baddoo et al., 2023). Rows are samples, so G is the transpose
 * of the operator.
 */
public record Procrustes(Matrix x, Matrix y, LinearAlgebra algebra) {
    public Matrix unitary() {
        return MatrixOperations.nearestUnitary(algebra.multiplyAdjoint(x, y), algebra);
    }

    /** Solves for Gᴴ = sign · G. With X = U Σ Vᴴ, the entries of Vᴴ G V are coupled only in mirrored pairs. */
    public Matrix selfAdjoint(int sign) {
        int size = x.columns();
        int rows = Math.max(size, x.rows());
        Svd svd = algebra.svd(RidgeRegression.padded(x, rows));
        double[] sigma = Arrays.copyOf(Arrays.copyOf(svd.values(), Truncation.numericalRank(svd)), size);
        Matrix c = algebra.multiply(algebra.multiplyAdjoint(svd.u(), RidgeRegression.padded(y, rows)), svd.v());
        Matrix turned = MatrixOperations.of(size, size, c.isComplex(), (i, j) -> {
            double both = Math.hypot(sigma[i], sigma[j]);
            return both == 0
                    ? Complex.ZERO
                    : c.entry(i, j)
                            .times(sigma[i] / both)
                            .plus(c.entry(j, i).conjugate().times(sign * sigma[j] / both))
                            .times(1 / both);
        });
        Matrix g = algebra.multiply(algebra.multiply(svd.v(), turned), svd.v().adjoint());
        return g.plus(g.adjoint().times(sign)).times(0.5);
    }

    /** Each wavenumber has a factor of its own, and the first row of G is their inverse transform. */
    public Matrix circulant() {
        int size = x.columns();
        List<Complex> roots = IntStream.range(0, size)
                .mapToObj(k -> Complex.polar(1, -2 * Math.PI * k / size))
                .toList();
        Matrix fourier = Matrix.ofComplex(size, size, (i, j) -> roots.get((int) ((long) i * j % size)));
        Matrix before = algebra.multiply(x, fourier);
        Matrix after = algebra.multiply(y, fourier);
        double[] norms = before.columnNorms();
        double rounding = MatrixOperations.rounding(size) * before.norm();
        Matrix factors = Matrix.ofComplex(
                1,
                size,
                (unused, k) -> norms[k] <= rounding
                        ? Complex.ZERO
                        : algebra.multiplyAdjoint(
                                        before.columnRange(k, k + 1).times(1 / norms[k]), after.columnRange(k, k + 1))
                                .entry(0, 0)
                                .times(1 / (norms[k] * size)));
        Matrix first = algebra.multiply(factors, fourier.conjugate());
        return MatrixOperations.of(size, size, x.isComplex(), (i, j) -> first.entry(0, Math.floorMod(j - i, size)));
    }

    /** Fits each feature to those from {@code before} places before it to {@code after} places after it. */
    public Matrix banded(int before, int after) {
        int size = x.columns();
        List<Matrix> columns = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            Progress.checkInterrupt();
            Matrix near = x.columnRange(Math.max(0, j - before), j + 1 + Math.min(size - j - 1, after));
            columns.add(algebra.leastSquares(near, y.columnRange(j, j + 1)).coefficients());
        }
        return MatrixOperations.of(
                size,
                size,
                x.isComplex(),
                (i, j) -> j - i > before || i - j > after
                        ? Complex.ZERO
                        : columns.get(j).entry(i - Math.max(0, j - before), 0));
    }

    /** Fits each feature to itself and those before it. At full rank, one QR factorisation serves them all. */
    public Matrix fromEarlier() {
        int size = x.columns();
        if (x.rows() >= size) {
            Qr qr = algebra.qr(x);
            LeastSquares fit = algebra.leastSquares(qr.r(), upper(algebra.multiplyAdjoint(qr.q(), y)));
            if (fit.rank() == size) {
                return upper(fit.coefficients());
            }
        }
        return banded(size, 0);
    }

    /** Fits each feature to itself and those after it. */
    public Matrix fromLater() {
        int[] reversed =
                IntStream.range(0, x.columns()).map(j -> x.columns() - 1 - j).toArray();
        return new Procrustes(x.selectColumns(reversed), y.selectColumns(reversed), algebra)
                .fromEarlier()
                .selectRows(reversed)
                .selectColumns(reversed);
    }

    private static Matrix upper(Matrix square) {
        return MatrixOperations.of(
                square.rows(), square.rows(), square.isComplex(), (i, j) -> i <= j ? square.entry(i, j) : Complex.ZERO);
    }
}
