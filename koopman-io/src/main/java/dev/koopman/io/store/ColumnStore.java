package dev.koopman.io.store;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;

/** A table of doubles that grows by rows, in column-major tiles from a {@link ScratchSpace}. */
public final class ColumnStore {
    private final ScratchSpace scratch;
    private final int columns;
    private final int tileRows;
    private final List<DoubleBuffer> tiles = new ArrayList<>();
    private long rows;

    public ColumnStore(ScratchSpace scratch, int columns) {
        this.scratch = scratch;
        this.columns = columns;
        tileRows = batchSize(columns);
    }

    /** Returns how many rows to handle at once: enough to pay for a call per column, and few enough for the cache. */
    public static int batchSize(int columns) {
        return Math.max(columns > 200_000 ? 2 : 8, Math.min(1024, 32_768 / Math.max(columns, 1)));
    }

    public long rows() {
        return rows;
    }

    /** Adds the first {@code count} rows of {@code values[column][row]}. */
    public void append(double[][] values, int count) {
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

    public void read(int column, long from, int count, double[] target) {
        for (int done = 0; done < count; ) {
            int within = (int) ((from + done) % tileRows);
            int length = Math.min(count - done, tileRows - within);
            tile(from + done).get(column * tileRows + within, target, done, length);
            done += length;
        }
    }

    public double get(int column, long row) {
        return tile(row).get(column * tileRows + (int) (row % tileRows));
    }

    public void set(int column, long row, double value) {
        tile(row).put(column * tileRows + (int) (row % tileRows), value);
    }

    /** Adds rows of zeros. */
    public void grow(long count) {
        rows += count;
        while ((long) tiles.size() * tileRows < rows) {
            tiles.add(scratch.allocate(tileRows * columns));
        }
    }

    private DoubleBuffer tile(long row) {
        return tiles.get((int) (row / tileRows));
    }
}
