package dev.koopman.api.lifting;

import java.util.Arrays;
import java.util.Objects;

/** Consecutive rows to be lifted, held as columns, with the earlier rows that the first of them needs. Read-only. */
public final class Tile {
    private final double[][] columns;
    private final int width;
    private final int first;
    private final int rows;
    private final int history;

    private Tile(double[][] columns, int width, int first, int rows, int history) {
        Objects.checkFromIndexSize(first - history, history + rows, columns[0].length);
        this.columns = columns;
        this.width = width;
        this.first = first;
        this.rows = rows;
        this.history = history;
    }

    /**
     * Returns a view of rows for a lifting.
     *
     * @param columns {@code [place in the row][row]}; columns beyond the lifting's channels are ignored
     * @param first the index of the first row to lift, with the lifting's history before it
     */
    public static Tile of(Lifting lifting, double[][] columns, int first, int rows) {
        return new Tile(columns, lifting.channels().width(), first, rows, lifting.history());
    }

    /** Returns the number of rows to lift. */
    public int rows() {
        return rows;
    }

    /**
     * Copies one {@linkplain dev.koopman.api.data.Channels place} of every row, as it was {@code lag} rows earlier, to
     * {@code target[0…]}.
     */
    public void copy(int place, int lag, double[] target) {
        System.arraycopy(
                columns[Objects.checkIndex(place, width)],
                first - Objects.checkIndex(lag, history + 1),
                target,
                0,
                rows);
    }

    /** Returns the view for a part of a combined lifting, which starts {@code earlier} rows before this one. */
    Tile forPart(Lifting part, int earlier) {
        return of(part, columns, first - earlier, rows + earlier);
    }

    void copyWithEarlier(int place, int earlier, double[] target) {
        System.arraycopy(columns[place], first - earlier, target, 0, rows + earlier);
    }

    /** Returns the {@linkplain Evaluator window} of one row. */
    double[] window(int row) {
        double[] window = new double[width * (history + 1)];
        fillWindow(row, window);
        return window;
    }

    void liftRowByRow(Evaluator evaluator, double[][] lifted) {
        double[] window = new double[width * (history + 1)];
        double[] row = new double[lifted.length];
        for (int i = 0; i < rows; i++) {
            fillWindow(i, window);
            Arrays.fill(row, Double.NaN); // An output that the evaluator forgets is then caught.
            evaluator.lift(window, row);
            for (int j = 0; j < row.length; j++) {
                lifted[j][i] = row[j];
            }
        }
    }

    private void fillWindow(int row, double[] window) {
        for (int lag = 0; lag <= history; lag++) {
            for (int place = 0; place < width; place++) {
                window[lag * width + place] = columns[place][first + row - lag];
            }
        }
    }
}
