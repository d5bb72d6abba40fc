package dev.koopman.io.read;

/** Takes episodes row by row. A row has the columns of a block, and is valid during the call. */
interface RowSink {
    /** Starts an episode, or a piece of one. */
    void start(String label);

    void add(double[] row);

    /** Sets the target to the point a share of the way from one row to another. */
    static void blend(double[] from, double[] to, double share, double[] target) {
        for (int column = 0; column < target.length; column++) {
            target[column] = from[column] + share * (to[column] - from[column]);
        }
    }
}
