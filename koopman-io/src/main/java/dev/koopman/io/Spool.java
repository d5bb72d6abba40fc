package dev.koopman.io;

import dev.koopman.api.data.Progress;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** A table of doubles that grows by rows, in column-major tiles from a {@link Scratch}. */
final class Spool implements Rows {
    private final Scratch scratch;
    private final int columns;
    private final int tileRows;
    private final List<DoubleBuffer> tiles = new ArrayList<>();
    private long rows;

    Spool(Scratch scratch, int columns) {
        this.scratch = scratch;
        this.columns = columns;
        tileRows = Rows.batchSize(columns);
    }

    /** Returns a copy of some rows, in which each goes where the order says; it is asked for each row in turn. */
    static Spool copyOf(Rows source, long rows, int columns, Scratch scratch, LongUnaryOperator order) {
        Spool copy = new Spool(scratch, columns);
        copy.grow(rows);
        double[] values = new double[copy.tileRows];
        long[] places = new long[copy.tileRows];
        for (long from = 0; from < rows; from += values.length) {
            Progress.checkInterrupt();
            int count = (int) Math.min(values.length, rows - from);
            for (int k = 0; k < count; k++) {
                places[k] = order.applyAsLong(from + k);
            }
            for (int column = 0; column < columns; column++) {
                source.read(column, from, count, values);
                for (int k = 0; k < count; k++) {
                    copy.set(column, places[k], values[k]);
                }
            }
        }
        return copy;
    }

    long rows() {
        return rows;
    }

    /** Adds the first {@code count} rows of {@code values[column][row]}. */
    void append(double[][] values, int count) {
        long first = rows;
        grow(count);
        for (int done = 0; done < count; ) {
            int within = (int) ((first + done) % tileRows);
            int length = Math.min(count - done, tileRows - within);
            DoubleBuffer tile = tile(first + done);
            for (int column = 0; column < columns; column++) {
                tile.put(column * tileRows + within, values[column], done, length);
            }
            done += length;
        }
    }

    @Override
    public void read(int column, long from, int count, double[] target) {
        for (int done = 0; done < count; ) {
            int within = (int) ((from + done) % tileRows);
            int length = Math.min(count - done, tileRows - within);
            tile(from + done).get(column * tileRows + within, target, done, length);
            done += length;
        }
    }

    double get(int column, long row) {
        return tile(row).get(column * tileRows + (int) (row % tileRows));
    }

    void set(int column, long row, double value) {
        tile(row).put(column * tileRows + (int) (row % tileRows), value);
    }

    private void grow(long count) {
        rows += count;
        while ((long) tiles.size() * tileRows < rows) {
            tiles.add(scratch.allocate(tileRows * columns));
        }
    }

    private DoubleBuffer tile(long row) {
        return tiles.get((int) (row / tileRows));
    }
}
