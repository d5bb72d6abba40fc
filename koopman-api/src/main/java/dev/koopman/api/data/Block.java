package dev.koopman.api.data;

/**
 * Consecutive rows of one episode: a read-only view of {@linkplain Schema columns}, on or off the heap. It is valid
 * only during the call that receives it.
 */
public interface Block {
    /**
     * Returns a view of the rows in [from, to) of {@code columns[column][row]}. There must be one array for each of the
     * source's {@linkplain Schema#columns() columns}, or reading the block raises a {@code DataException}.
     */
    static Block of(String episode, boolean startsEpisode, double[][] columns, int from, int to) {
        return new ArrayBlock(episode, startsEpisode, columns, from, to - from);
    }

    /** Returns the episode's label, for messages and output. The pieces of an episode with gaps share one. */
    String episode();

    /** Returns whether a new episode starts here. If not, these rows follow those of the block before. */
    boolean startsEpisode();

    /**
     * Where an episode is fitted in pieces, as on a cluster, returns the place in the whole episode of the piece that
     * starts here. It is read only from a block that {@linkplain #startsEpisode() starts} one.
     */
    default long firstRow() {
        return 0;
    }

    /**
     * Returns how many rows at the start of such a piece repeat the piece before. They serve as history, and are not
     * counted again. There must be one more than the lifting's history, unless they reach the episode's first row.
     */
    default int repeatedRows() {
        return 0;
    }

    /** Returns the number of rows, at least one. */
    int rows();

    /**
     * Copies {@code count} rows, from row {@code from} on, to {@code target[column][offset…]}. The target has exactly
     * the schema's columns.
     */
    void copy(int from, int count, double[][] target, int offset);
}
