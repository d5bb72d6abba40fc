package dev.koopman.api.pipeline.delays;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;

/**
 * The Gram matrix of a few series at all lags up to L, in extended precision. The column of series a at lag p has the
 * index p · (the number of series) + a.
 *
 * <p>Over the rows t in [s, e), the entry of lags p ≤ q is Σ xₐ(τ) x_b(τ − d) for τ in [s − p, e − p), with d = q − p.
 * The core of that range, [s, e − L + d), is the same for all p, so a row costs one row of the matrix for each series.
 * The p terms before the core and the L − q after it come from the windows at the two ends. Nothing is subtracted, so
 * an entry is accurate however large its neighbours are.
 */
public final class LaggedProducts {
    private final int series;
    private final int lags;
    private final int size;
    private final DoubleDoubleRow[] cores;

    /** The sums of the outer products of the window before each run, and of each run's last window. */
    private final DoubleDoubleRow[] heads;

    private final DoubleDoubleRow[] tails;
    private final DekkerSplit values;
    private final DekkerSplit window;

    /** Takes the number of series, L, and the most rows that a run will have. */
    public LaggedProducts(int series, int lags, int maxRows) {
        this.series = series;
        this.lags = lags;
        size = series * (lags + 1);
        cores = emptyCores();
        heads = DoubleDoubleRow.triangle(size - series);
        tails = DoubleDoubleRow.triangle(size - series);
        values = new DekkerSplit((maxRows + lags) * series);
        window = new DekkerSplit(size);
    }

    /**
     * Adds a run of at least L rows.
     *
     * @param run the series side by side, from the run's last row back to L rows before its first
     */
    public void add(double[] run, int rows) {
        values.split(run, (rows + lags) * series);
        // Sums for each run keep the rounding of a long pass small.
        DoubleDoubleRow[] own = emptyCores();
        for (int age = 0; age < rows; age++) {
            window.copy(values, age * series, size);
            for (int a = 0; a < series; a++) {
                own[a].addMultiple(window.whole[a], window, Math.max(0, lags - age) * series);
            }
        }
        for (int a = 0; a < series; a++) {
            for (int j = 0; j < size; j++) {
                cores[a].add(j, own[a], j);
            }
        }
        addOuterProduct(tails, 0);
        addOuterProduct(heads, rows);
    }

    /** Returns a square F for which FᵀF is the Gram matrix of these columns. Nothing may follow. */
    public Matrix factor(int[] columns) {
        int edge = size - series;
        for (int j = series; j < edge; j++) {
            for (int i = series; i <= j; i++) {
                heads[j].add(i, heads[j - series], i - series);
            }
        }
        for (int j = edge - series - 1; j >= 0; j--) {
            for (int i = 0; i <= j; i++) {
                tails[j].add(i, tails[j + series], i + series);
            }
        }
        DoubleDoubleRow[] gram = DoubleDoubleRow.triangle(columns.length);
        for (int row = 0; row < columns.length; row++) {
            for (int column = 0; column <= row; column++) {
                int newer = Math.min(columns[row], columns[column]);
                int older = Math.max(columns[row], columns[column]);
                gram[row].add(column, cores[newer % series], older - newer / series * series);
                if (newer >= series) {
                    gram[row].add(column, heads[older - series], newer - series);
                }
                if (older < edge) {
                    gram[row].add(column, tails[older], newer);
                }
            }
        }
        return DoubleDoubleCholesky.factor(gram);
    }

    private DoubleDoubleRow[] emptyCores() {
        DoubleDoubleRow[] rows = new DoubleDoubleRow[series];
        Arrays.setAll(rows, unused -> new DoubleDoubleRow(size));
        return rows;
    }

    private void addOuterProduct(DoubleDoubleRow[] sums, int age) {
        window.copy(values, age * series, sums.length);
        for (int j = 0; j < sums.length; j++) {
            sums[j].addMultiple(window.whole[j], window, 0);
        }
    }
}
