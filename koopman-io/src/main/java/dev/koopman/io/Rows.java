package dev.koopman.io;

/** The numbers of one file, in any order of access. The columns are those of a block, then each row's place. */
@FunctionalInterface
interface Rows {
    /** Copies {@code count} values of a column, from row {@code from} on, to the start of the target. */
    void read(int column, long from, int count, double[] target);

    /** Returns how many rows to handle at once: enough to pay for a call per column, and few enough for the cache. */
    static int batchSize(int columns) {
        return Math.max(columns > 200_000 ? 2 : 8, Math.min(1024, 32_768 / Math.max(columns, 1)));
    }
}
