package dev.koopman.io;

/**
 * The rows of one label in one file, gaps and all.
 *
 * @param placeColumn the column of the rows that holds their places in the file
 * @param reversed whether they are stored newest first
 */
record Episode(Source source, String label, Rows rows, int placeColumn, long first, long count, boolean reversed) {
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
        double[] value = new double[1];
        read(column, row, 1, value);
        return value[0];
    }

    /** Returns "run.csv line 14". */
    String place(long row) {
        return source.place(get(placeColumn, row));
    }

    Episode backwards() {
        return new Episode(source, label, rows, placeColumn, first, count, true);
    }
}
