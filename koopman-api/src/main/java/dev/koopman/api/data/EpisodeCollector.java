package dev.koopman.api.data;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Gathers blocks into whole episodes. */
final class EpisodeCollector implements Consumer<Block> {
    private final Schema schema;
    private final Consumer<Trajectory> consumer;
    private final double[][] columns;
    private String label = "";
    private int rows;

    EpisodeCollector(Schema schema, Consumer<Trajectory> consumer) {
        this.schema = schema;
        this.consumer = consumer;
        columns = new double[schema.columns()][0];
    }

    @Override
    public void accept(Block block) {
        if (block.startsEpisode()) {
            finish();
        }
        int needed = Math.addExact(rows, block.rows());
        if (needed > columns[0].length) {
            int capacity = Math.max(needed, rows + rows / 2);
            Arrays.setAll(columns, column -> Arrays.copyOf(columns[column], capacity));
        }
        block.copy(0, block.rows(), columns, rows);
        label = block.episode();
        rows = needed;
    }

    void finish() {
        if (rows > 0) {
            Trajectory episode =
                    new Trajectory(schema, label, Matrix.of(rows, columns.length, (i, j) -> columns[j][i]), List.of());
            rows = 0;
            consumer.accept(episode);
        }
    }
}
