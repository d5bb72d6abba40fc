package dev.koopman.api.data;

import java.util.List;

/**
 * Some of a source's {@linkplain Schema columns} over all its rows, without a pass over the others. It lets a fit work
 * through a field of any size. Several threads may use it at once.
 */
public interface ColumnBands {
    /** Returns the number of rows in each episode. */
    List<Integer> episodeRows();

    /** Copies {@code count} columns from {@code first} on to {@code target[row · count + j]}, for the rows of all episodes. */
    void copy(int first, int count, double[] target);
}
