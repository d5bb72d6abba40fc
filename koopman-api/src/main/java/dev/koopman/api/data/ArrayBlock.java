package dev.koopman.api.data;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.util.Objects;

/** A block over one array for each column. */
final class ArrayBlock implements Block {
    private final String episode;
    private final boolean startsEpisode;
    private final double[][] columns;
    private final int first;
    private final int rows;

    ArrayBlock(String episode, boolean startsEpisode, double[][] columns, int first, int rows) {
        this.episode = episode;
        this.startsEpisode = startsEpisode;
        this.columns = columns;
        this.first = first;
        this.rows = rows;
    }

    @Override
    public String episode() {
        return episode;
    }

    @Override
    public boolean startsEpisode() {
        return startsEpisode;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public void copy(int from, int count, double[][] target, int offset) {
        Objects.checkFromIndexSize(from, count, rows);
        if (columns.length != target.length) {
            throw new DataException("a block of episode " + episode + " has " + Wording.count(columns.length, "column")
                    + ", and its source's schema has " + target.length + ": give columns[column][row]");
        }
        for (int column = 0; column < columns.length; column++) {
            System.arraycopy(columns[column], first + from, target[column], offset, count);
        }
    }
}
