package dev.koopman.linalg.ejml;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import java.util.List;

/**
 * The Schur form A = Z T Zᴴ by the implicit QR algorithm (Golub and Van Loan, Matrix Computations, section 7.5). A real
 * matrix takes Francis's double shifts in real arithmetic, so that its eigenvalues are exactly real or conjugate.
 */
final class Schur {
    private static final double EPSILON = Math.ulp(1.0);
    private static final double UNDERFLOW = 1e-150;

    /** After this many sweeps without a split, an arbitrary shift breaks the symmetry that may be holding it up. */
    private static final int PATIENCE = 10;

    private final int size;
    private final boolean withVectors;
    private final Complex[] values;
    private ColumnArrays t;
    private ColumnArrays z;

    /** Takes a matrix of moderate norm. Without vectors, only the eigenvalues are valid. */
    Schur(Matrix a, boolean withVectors) {
        this.size = a.rows();
        this.withVectors = withVectors;
        this.values = new Complex[size];
        Householder.Reduction hessenberg = Householder.hessenberg(a);
        t = hessenberg.reduced();
        z = withVectors
                ? ColumnArrays.of(hessenberg.left(Matrix.identity(size)))
                : new ColumnArrays(0, size, t.complex);
        iterate(a.norm());
        if (withVectors) {
            splitBlocks();
        }
    }

    List<Complex> values() {
        return List.of(values);
    }

    /** Returns T, which is complex. */
    Matrix triangle() {
        return t.toMatrix(size);
    }

    /** Returns Z, which is complex. */
    Matrix basis() {
        return z.toMatrix(size);
    }

    /** Leaves blocks of one or two rows on the diagonal. */
    private void iterate(double norm) {
        int last = size - 1;
        int sweeps = 0;
        while (last >= 0) {
            Progress.checkInterrupt();
            // A block that will not split relative to its own entries may do so relative to the whole matrix.
            int first = startOfBlock(last, sweeps > 10 * PATIENCE ? EPSILON * norm : UNDERFLOW);
            if (first >= last - 1) {
                values[last] = t.get(last, last);
                if (first < last) {
                    solveBlock(first);
                }
                last = first - 1;
                sweeps = 0;
            } else if (++sweeps > 30 * Math.max(10, size)) {
                throw new NumericalException(
                        "the eigenvalues of a " + size + " × " + size + " matrix did not converge");
            } else if (t.complex) {
                singleSweep(first, last, shift(first, last, sweeps));
            } else {
                doubleSweep(first, last, shift(first, last, sweeps));
            }
        }
    }

    private int startOfBlock(int last, double floor) {
        for (int k = last; k > 0; k--) {
            double nearby = t.size(k - 1, k - 1) + t.size(k, k);
            if (nearby == 0) {
                nearby = (k > 1 ? t.size(k - 1, k - 2) : 0) + (k < last ? t.size(k + 1, k) : 0);
            }
            if (t.size(k, k - 1) <= Math.max(floor, EPSILON * nearby)) {
                t.set(k, k - 1, Complex.ZERO);
                return k;
            }
        }
        return 0;
    }

    /** Returns λ − d for the eigenvalue λ of the block [a b; c d] at k that is farther from d, free of cancellation. */
    private Complex farOffset(int k) {
        Complex half = t.get(k, k).minus(t.get(k + 1, k + 1)).times(0.5);
        Complex square = half.times(half).plus(t.get(k, k + 1).times(t.get(k + 1, k)));
        Complex root;
        if (t.complex) {
            root = square.sqrt();
        } else {
            double modulus = Math.sqrt(Math.abs(square.real()));
            root = square.real() < 0 ? new Complex(0, modulus) : Complex.of(modulus);
        }
        return half.times(root.conjugate()).real() < 0 ? half.minus(root) : half.plus(root);
    }

    private Complex nearEigenvalue(int k) {
        Complex offset = farOffset(k);
        Complex d = t.get(k + 1, k + 1);
        if (!t.complex && offset.imag() != 0) {
            return d.plus(offset).conjugate();
        }
        return offset.abs() == 0
                ? d
                : d.minus(t.get(k, k + 1).times(t.get(k + 1, k)).dividedBy(offset));
    }

    private void solveBlock(int k) {
        values[k] = t.get(k + 1, k + 1).plus(farOffset(k));
        values[k + 1] = nearEigenvalue(k);
    }

    private Complex shift(int first, int last, int sweeps) {
        if (sweeps % PATIENCE != 0) {
            return nearEigenvalue(last - 1);
        }
        int k = sweeps % (2 * PATIENCE) == 0 ? last : first + 2;
        return t.get(k, k).plus(Complex.polar(t.size(k, k - 1) + t.size(k - 1, k - 2), 0.7));
    }

    private void singleSweep(int first, int last, Complex shift) {
        rotate(first, t.get(first, first).minus(shift), t.get(first + 1, first), first, last);
        for (int k = first + 1; k < last; k++) {
            rotate(k, t.get(k, k - 1), t.get(k + 1, k - 1), first, last);
            t.set(k + 1, k - 1, Complex.ZERO);
        }
    }

    /** Chases the bulge of (T − shift)(T − its conjugate) down the block, with reflections of three rows. */
    private void doubleSweep(int first, int last, Complex shift) {
        double[][] h = t.real;
        double gap = h[first][first] - shift.real();
        double scale = Math.abs(gap) + Math.abs(shift.imag()) + Math.abs(h[first][first + 1]);
        double below = h[first][first + 1] / scale;
        double a = below * h[first + 1][first] + gap * (gap / scale) + shift.imag() * (shift.imag() / scale);
        double b = below * (gap + (h[first + 1][first + 1] - shift.real()));
        double c = below * h[first + 1][first + 2];
        for (int k = first; k < last; k++) {
            // The last reflection has two rows: its third entry is zero, and falls on the second row.
            int third = Math.min(k + 2, last);
            if (k > first) {
                a = h[k - 1][k];
                b = h[k - 1][k + 1];
                c = k + 2 <= last ? h[k - 1][k + 2] : 0;
            }
            if (b == 0 && c == 0) {
                continue;
            }
            double beta = -Math.copySign(Math.hypot(a, Math.hypot(b, c)), a);
            double tau = (beta - a) / beta;
            double v1 = b / (a - beta);
            double v2 = c / (a - beta);
            if (k > first) {
                h[k - 1][k] = beta;
                h[k - 1][k + 1] = 0;
                h[k - 1][third] = 0;
            }
            for (int j = k; j < (withVectors ? size : last + 1); j++) {
                double[] column = h[j];
                double sum = tau * (column[k] + v1 * column[k + 1] + v2 * column[third]);
                column[k] -= sum;
                column[k + 1] -= sum * v1;
                column[third] -= sum * v2;
            }
            reflect(h[k], h[k + 1], h[third], tau, v1, v2, withVectors ? 0 : first, Math.min(k + 3, last) + 1);
            reflect(z.real[k], z.real[k + 1], z.real[third], tau, v1, v2, 0, z.rows);
        }
    }

    private static void reflect(
            double[] a, double[] b, double[] c, double tau, double v1, double v2, int from, int to) {
        for (int i = from; i < to; i++) {
            double sum = tau * (a[i] + v1 * b[i] + v2 * c[i]);
            a[i] -= sum;
            b[i] -= sum * v1;
            c[i] -= sum * v2;
        }
    }

    /** Turns each block of two rows into a triangle, by the rotation whose first column is its eigenvector. */
    private void splitBlocks() {
        Complex[] offsets = new Complex[size];
        for (int k = 0; k + 1 < size; k++) {
            offsets[k] = farOffset(k);
        }
        t = ColumnArrays.of(t.toMatrix(size), size, true);
        z = ColumnArrays.of(z.toMatrix(size), size, true);
        for (int k = 0; k < size; k++) {
            if (k + 1 < size && t.size(k + 1, k) != 0) {
                rotate(k, offsets[k], t.get(k + 1, k), k, k + 1);
                t.set(k + 1, k, Complex.ZERO);
            }
            t.set(k, k, values[k]);
        }
    }

    /** Replaces T with Gᴴ T G, where G acts on k and k + 1 within a block and has the direction (x, y) first. */
    private void rotate(int k, Complex x, Complex y, int first, int last) {
        double norm = Math.hypot(x.abs(), y.abs());
        if (norm < Double.MIN_NORMAL) {
            return;
        }
        Complex c = x.times(1 / norm);
        Complex s = y.times(1 / norm);
        for (int j = Math.max(first, k - 1); j < (withVectors ? size : last + 1); j++) {
            mix(t.real[j], t.imag[j], k, t.real[j], t.imag[j], k + 1, c.real(), -c.imag(), s.real(), -s.imag());
        }
        rotateColumns(t, k, c, s, withVectors ? 0 : first, Math.min(k + 2, last) + 1);
        rotateColumns(z, k, c, s, 0, z.rows);
    }

    private static void rotateColumns(ColumnArrays a, int k, Complex c, Complex s, int from, int to) {
        for (int i = from; i < to; i++) {
            mix(a.real[k], a.imag[k], i, a.real[k + 1], a.imag[k + 1], i, c.real(), c.imag(), s.real(), s.imag());
        }
    }

    /** Replaces the entries (p, q) with (c p + s q, c̄ q − s̄ p). */
    private static void mix(
            double[] pRe,
            double[] pIm,
            int i,
            double[] qRe,
            double[] qIm,
            int j,
            double cRe,
            double cIm,
            double sRe,
            double sIm) {
        double pr = pRe[i];
        double pi = pIm[i];
        double qr = qRe[j];
        double qi = qIm[j];
        pRe[i] = cRe * pr - cIm * pi + sRe * qr - sIm * qi;
        pIm[i] = cRe * pi + cIm * pr + sRe * qi + sIm * qr;
        qRe[j] = cRe * qr + cIm * qi - sRe * pr - sIm * pi;
        qIm[j] = cRe * qi - cIm * qr - sRe * pi + sIm * pr;
    }
}
