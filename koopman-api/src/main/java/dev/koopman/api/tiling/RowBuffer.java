package dev.koopman.api.tiling;

import dev.koopman.api.data.DataSource;
import java.util.Arrays;

/**
 * A cache-sized run of a source's rows, from one episode or several, with an array for each column. It opens with the
 * last {@code carried} rows of the buffer before it, so that every new row finds its history here.
 */
public final class RowBuffer {
    /** The position of a row that serves only as history. */
    public static final long CONTEXT = -1;

    /** The values, as {@code [column][row]}. */
    public final double[][] columns;

    /** Each row's place in its episode, from 0, or {@link #CONTEXT}. */
    public final long[] position;

    /** The label of each row's episode. */
    public final String[] episode;

    /** The number of rows kept from the buffer before, which is also the index of the first new row. */
    public final int carried;

    int end;

    RowBuffer(int width, int carried, int capacity) {
        this.carried = carried;
        columns = new double[width][carried + capacity];
        position = new long[carried + capacity];
        episode = new String[carried + capacity];
        Arrays.fill(position, CONTEXT);
        end = carried;
    }

    /** Returns a number of new rows at which a tile of this many columns fits the cache. */
    public static int capacityFor(int width, DataSource source) {
        // Fewer than 16 rows are slow, but a field's tile must not pass some 32 MiB.
        long cached = Math.max(Math.min(16, 1 + (1 << 22) / width), Math.min(2048, (1 << 17) / width));
        return (int) Math.max(1, Math.min(cached, source.rowCount().orElse(cached)));
    }

    /** Returns an empty buffer of the same shape. */
    public RowBuffer emptyTwin() {
        return new RowBuffer(columns.length, carried, position.length - carried);
    }

    /** Returns the index after the last row. */
    public int end() {
        return end;
    }

    /** Returns the first index from {@code row} on whose position is at least {@code least}, or the end. */
    public int runStart(int row, long least) {
        int start = row;
        while (start < end && position[start] < least) {
            start++;
        }
        return start;
    }

    /** Returns the index after the consecutive rows of one episode that start at {@code row}. */
    public int runEnd(int row) {
        int next = row + 1;
        while (next < end && position[next] == position[next - 1] + 1) {
            next++;
        }
        return next;
    }

    /** Fills a window with a row and those before it, newest first, taking each row's first {@code width} columns. */
    public void copyWindow(int row, int width, double[] window) {
        for (int lag = 0; lag * width < window.length; lag++) {
            for (int column = 0; column < width; column++) {
                window[lag * width + column] = columns[column][row - lag];
            }
        }
    }

    /** Says where a row is, for a message. */
    public String place(int row) {
        return "episode " + episode[row] + (position[row] == CONTEXT ? "" : ", row " + (position[row] + 1));
    }

    void continueFrom(RowBuffer before) {
        int from = before.end - carried;
        for (int column = 0; column < columns.length; column++) {
            System.arraycopy(before.columns[column], from, columns[column], 0, carried);
        }
        System.arraycopy(before.position, from, position, 0, carried);
        System.arraycopy(before.episode, from, episode, 0, carried);
        end = carried;
    }
}
