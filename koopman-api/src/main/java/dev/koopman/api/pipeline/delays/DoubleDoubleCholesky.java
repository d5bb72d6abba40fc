package dev.koopman.api.pipeline.delays;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Factors a Gram matrix G = FᵀF in twice the precision of a double. Squaring the data costs half of those digits, so F
 * is as accurate as from a QR factorisation in doubles. Pivoting keeps it so where columns are dependent.
 */
final class DoubleDoubleCholesky {
    /** What is left of a column's squared norm below this share is rounding. */
    private static final double NEGLIGIBLE = 0x1p-100;

    private final DoubleDoubleRow[] rows;
    private final double[] squaredNorms;

    /** The column of G that each row and column now holds. */
    private final int[] order;

    private DoubleDoubleCholesky(DoubleDoubleRow[] rows) {
        this.rows = rows;
        order = IntStream.range(0, rows.length).toArray();
        squaredNorms = Arrays.stream(order).mapToDouble(j -> rows[j].value(j)).toArray();
    }

    /** Returns a square F from the lower triangle of G, which it overwrites. */
    static Matrix factor(DoubleDoubleRow[] gram) {
        return new DoubleDoubleCholesky(gram).factor();
    }

    private Matrix factor() {
        int size = rows.length;
        double[] factor = new double[size * size];
        DekkerSplit scratch = new DekkerSplit(size);
        for (int last = size - 1; last >= 0 && movePivotTo(last); last--) {
            Progress.checkInterrupt();
            DoubleDoubleRow pivot = rows[last];
            pivot.eliminateFrom(rows, scratch);
            double root = Math.sqrt(pivot.value(last));
            for (int j = 0; j <= last; j++) {
                factor[order[j] * size + size - 1 - last] = pivot.value(j) / root;
            }
        }
        return Matrix.wrap(size, size, factor);
    }

    /** Moves the column of which most is left to the last place, unless nothing is left of any. */
    private boolean movePivotTo(int last) {
        int best = -1;
        double most = NEGLIGIBLE;
        for (int j = 0; j <= last; j++) {
            if (rows[j].value(j) > most * squaredNorms[order[j]]) {
                most = rows[j].value(j) / squaredNorms[order[j]];
                best = j;
            }
        }
        if (best < 0) {
            return false;
        }
        for (int j = 0; j < last; j++) {
            rows[Math.max(best, j)].swap(Math.min(best, j), rows[last], j == best ? last : j);
        }
        int column = order[best];
        order[best] = order[last];
        order[last] = column;
        return true;
    }
}
