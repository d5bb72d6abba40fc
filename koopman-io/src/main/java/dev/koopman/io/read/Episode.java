package dev.koopman.io.read;

/**
 * The rows of one label in one file, gaps and all.
 *
 * @param reversed whether they are stored newest first
 */
record Episode(OpenTable source, String label, TableRows rows, long first, long count, boolean reversed) {
    /** Copies part of a column, in time order, to the start of the target. */
    void read(int column, long from, int length, double[] target) {
        rows.read(column, reversed ? first + count - from - length : first + from, length, target);
        for (int i = 0, j = length - 1; reversed && i < j; i++, j--) {
            double value = target[i];
            target[i] = target[j];
            target[j] = value;
        }
    }

    double get(int column, long row) {
        return rows.get(column, stored(row));
    }

    void set(int column, long row, double value) {
        rows.set(column, stored(row), value);
    }

    /** Returns "run.csv line 14". */
    String place(long row) {
        return source.place(get(rows.placeColumn(), row));
    }

    long placeNumber(long row) {
        return (long) get(rows.placeColumn(), row);
    }

    Episode backwards() {
        return new Episode(source, label, rows, first, count, true);
    }

    private long stored(long row) {
        return first + (reversed ? count - 1 - row : row);
    }
}
