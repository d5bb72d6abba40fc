package dev.koopman.linalg.ejml;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;

/** Gaussian elimination with partial pivoting. It skips zeros, so a triangular matrix costs only its substitution. */
final class Elimination {
    private Elimination() {}

    static Matrix solve(Matrix a, Matrix b) {
        int size = a.rows();
        ColumnArrays work = ColumnArrays.of(a.beside(b));
        for (int k = 0; k < size; k++) {
            Progress.checkInterrupt();
            int pivot = work.largest(k, k, size);
            if (work.size(pivot, k) == 0) {
                throw new NumericalException("a " + a.shape() + " matrix is singular");
            }
            for (int j = k; j < work.count() && pivot != k; j++) {
                Complex entry = work.get(k, j);
                work.set(k, j, work.get(pivot, j));
                work.set(pivot, j, entry);
            }
            int end = work.endOfEntries(k, k + 1, size);
            for (int i = k + 1; i < end; i++) {
                work.set(i, k, quotient(work.get(i, k), work.get(k, k)));
            }
            for (int j = k + 1; j < work.count() && end > k + 1; j++) {
                work.add(j, work.get(k, j).times(-1), work, k, k + 1, end);
            }
        }
        for (int j = size; j < work.count(); j++) {
            for (int k = work.endOfEntries(j, 0, size) - 1; k >= 0; k--) {
                Complex x = quotient(work.get(k, j), work.get(k, k));
                work.set(k, j, x);
                work.add(j, x.times(-1), work, k, 0, k);
            }
        }
        return work.toMatrix(size).columnRange(size, work.count());
    }

    private static Complex quotient(Complex a, Complex b) {
        return b.imag() == 0 ? new Complex(a.real() / b.real(), a.imag() / b.real()) : a.dividedBy(b);
    }
}
