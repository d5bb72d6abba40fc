package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.io.store.ColumnStore;
import dev.koopman.io.store.ScratchSpace;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of one file: the columns of a block, then each row's place in the file. An array is read where it lies
 * until a row must change.
 */
final class TableRows {
    private final int columns;
    private final ScratchSpace scratch;
    private ColumnStore store;
    private @Nullable ColumnReader inPlace;
    private long count;

    /** Copies {@code count} values of a column, from row {@code from} on, to the start of the target. */
    @FunctionalInterface
    interface ColumnReader {
        void read(int column, long from, int count, double[] target);
    }

    TableRows(int columns, @Nullable ColumnReader inPlace, ScratchSpace scratch) {
        this.columns = columns;
        this.inPlace = inPlace;
        this.scratch = scratch;
        store = new ColumnStore(scratch, columns);
    }

    long count() {
        return count;
    }

    int placeColumn() {
        return columns - 1;
    }

    void append(double[][] batch, int length) {
        if (inPlace == null) {
            store.append(batch, length);
        }
        count += length;
    }

    void read(int column, long from, int length, double[] target) {
        if (inPlace == null) {
            store.read(column, from, length, target);
        } else {
            inPlace.read(column, from, length, target);
        }
    }

    double get(int column, long row) {
        if (inPlace == null) {
            return store.get(column, row);
        }
        double[] value = new double[1];
        inPlace.read(column, row, 1, value);
        return value[0];
    }

    void set(int column, long row, double value) {
        if (inPlace != null) {
            reorder(same -> same);
        }
        store.set(column, row, value);
    }

    /** Moves each row to the index that the order gives, which is asked for each row in turn. */
    void reorder(LongUnaryOperator order) {
        ColumnStore copy = new ColumnStore(scratch, columns);
        copy.grow(count);
        double[] values = new double[ColumnStore.batchSize(columns)];
        long[] targets = new long[values.length];
        for (long from = 0; from < count; from += values.length) {
            Progress.checkInterrupt();
            int length = (int) Math.min(values.length, count - from);
            for (int k = 0; k < length; k++) {
                targets[k] = order.applyAsLong(from + k);
            }
            for (int column = 0; column < columns; column++) {
                read(column, from, length, values);
                for (int k = 0; k < length; k++) {
                    copy.set(column, targets[k], values[k]);
                }
            }
        }
        store = copy;
        inPlace = null;
    }
}
