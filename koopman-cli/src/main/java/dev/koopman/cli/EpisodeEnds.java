package dev.koopman.cli;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.List;

/** Picks the first or the last rows of episodes out of a source, and holds no others. */
final class EpisodeEnds {
    private final Schema schema;
    private final int wanted;
    private final double[][] columns;
    private String label = "";
    private int held;

    private EpisodeEnds(Schema schema, int wanted) {
        this.schema = schema;
        this.wanted = wanted;
        columns = new double[schema.columns()][wanted];
    }

    /** Returns the first rows of the first episode that has so many, or else all those of the last episode. */
    static Trajectory first(DataSource data, int rows) {
        EpisodeEnds start = new EpisodeEnds(data.schema(), rows);
        data.read(block -> {
            if (start.held < rows) {
                start.held = block.startsEpisode() ? 0 : start.held;
                start.append(block, 0, Math.min(block.rows(), rows - start.held));
            }
        });
        return start.trajectory();
    }

    /** Returns up to so many last rows of each episode. Of one that was split at gaps, only the last piece counts. */
    static List<Trajectory> last(DataSource data, int rows) {
        List<Trajectory> ends = new ArrayList<>();
        EpisodeEnds end = new EpisodeEnds(data.schema(), rows);
        data.read(block -> {
            if (block.startsEpisode()) {
                if (end.held > 0 && !block.episode().equals(end.label)) {
                    ends.add(end.trajectory());
                }
                end.held = 0;
            }
            int count = Math.min(block.rows(), rows);
            end.append(block, block.rows() - count, count);
        });
        ends.add(end.trajectory());
        return ends;
    }

    /** Adds rows, and drops the oldest to make room. */
    private void append(Block block, int from, int count) {
        int kept = Math.min(held, wanted - count);
        for (double[] column : columns) {
            System.arraycopy(column, held - kept, column, 0, kept);
        }
        block.copy(from, count, columns, kept);
        held = kept + count;
        label = block.episode();
    }

    private Trajectory trajectory() {
        return Trajectory.of(schema, Matrix.of(held, columns.length, (row, column) -> columns[column][row]))
                .withLabel(label);
    }
}
