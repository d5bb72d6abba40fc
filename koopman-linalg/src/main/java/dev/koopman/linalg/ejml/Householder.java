package dev.koopman.linalg.ejml;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.List;

/** The unitary reductions A = U B Vᴴ of Golub and Van Loan, Matrix Computations, chapters 5 and 7. */
final class Householder {
    private Householder() {}

    /** B, and the reflections whose products are U and V. */
    record Reduction(ColumnArrays reduced, int rows, List<Reflector> u, List<Reflector> v) {
        /** Returns U X, with X filled up with rows of zeros. */
        Matrix left(Matrix x) {
            return product(u, ColumnArrays.of(x, rows, reduced.complex));
        }

        /** Returns V X. */
        Matrix right(Matrix x) {
            return product(v, ColumnArrays.of(x, x.rows(), reduced.complex));
        }
    }

    /** Makes B upper triangular, with min(rows, columns) rows, and V the identity. */
    static Reduction triangular(Matrix a) {
        int size = Math.min(a.rows(), a.columns());
        ColumnArrays work = ColumnArrays.of(a);
        ColumnArrays r = new ColumnArrays(size, a.columns(), a.isComplex());
        List<Reflector> u = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            Progress.checkInterrupt();
            Reflector reflector = new Reflector(work, k, k, work.rows);
            reflector.multiplyAdjoint(work, k + 1);
            u.add(reflector);
            r.real[k][k] = reflector.beta();
            for (int j = k + 1; j < a.columns(); j++) {
                r.set(k, j, work.get(k, j));
            }
        }
        return new Reduction(r, a.rows(), u, List.of());
    }

    /** Makes a square B real and upper bidiagonal. Its other entries are left over from the work. */
    static Reduction bidiagonal(Matrix a) {
        int size = a.rows();
        ColumnArrays b = ColumnArrays.of(a);
        List<Reflector> u = new ArrayList<>();
        List<Reflector> v = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            u.add(clearColumn(b, k, k));
            if (k + 1 < size) {
                ColumnArrays row = new ColumnArrays(size, 1, b.complex);
                for (int j = k + 1; j < size; j++) {
                    row.set(j, 0, b.get(k, j).conjugate());
                }
                Reflector reflector = new Reflector(row, 0, k + 1, size);
                reflector.multiplyOnRight(b, k + 1);
                b.set(k, k + 1, Complex.of(reflector.beta()));
                v.add(reflector);
            }
        }
        return new Reduction(b, size, u, v);
    }

    /** Makes a square B upper Hessenberg with a real subdiagonal, and V = U. */
    static Reduction hessenberg(Matrix a) {
        ColumnArrays h = ColumnArrays.of(a);
        List<Reflector> u = new ArrayList<>();
        for (int k = 0; k + 1 < a.rows(); k++) {
            Reflector reflector = clearColumn(h, k, k + 1);
            reflector.multiplyOnRight(h, 0);
            u.add(reflector);
        }
        return new Reduction(h, a.rows(), u, u);
    }

    /** Reflects the rows from this one on so that the column has zeros below it. */
    private static Reflector clearColumn(ColumnArrays a, int column, int row) {
        Progress.checkInterrupt();
        ColumnArrays copy = new ColumnArrays(a.rows, 1, a.complex);
        copy.add(0, Complex.ONE, a, column, row, a.rows);
        Reflector reflector = new Reflector(copy, 0, row, a.rows);
        reflector.multiplyAdjoint(a, column + 1);
        a.clear(column, row, a.rows);
        a.real[column][row] = reflector.beta();
        return reflector;
    }

    private static Matrix product(List<Reflector> reflectors, ColumnArrays x) {
        for (int k = reflectors.size() - 1; k >= 0; k--) {
            Progress.checkInterrupt();
            reflectors.get(k).multiply(x, 0);
        }
        return x.toMatrix(x.rows);
    }
}
