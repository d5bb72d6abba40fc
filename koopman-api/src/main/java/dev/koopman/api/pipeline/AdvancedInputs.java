package dev.koopman.api.pipeline;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.tiling.DerivedSource;
import dev.koopman.api.tiling.PlacedBlock;
import dev.koopman.api.tiling.RowBuffer;
import java.util.function.Consumer;

/**
 * A source in which each row holds the inputs of the row after it. That is all there is to feedthrough: the step from a
 * row is then driven by the input of the row that it predicts. The last row of an episode, from which no step is taken,
 * keeps its own inputs.
 */
final class AdvancedInputs extends DerivedSource {
    AdvancedInputs(DataSource data) {
        super(data);
    }

    @Override
    public void read(Consumer<Block> consumer) {
        Reading reading = new Reading(consumer);
        data.read(reading::add);
        reading.endEpisode();
    }

    /** Holds one row back, at the head of its columns, until the next row's inputs have come. */
    private final class Reading {
        private final Consumer<Block> consumer;
        private final Channels channels = schema().channels();
        private final int capacity = RowBuffer.capacityFor(schema().columns(), data);
        private final double[][] columns = new double[schema().columns()][capacity + 1];
        private String episode = "";
        private long firstRow;
        private int repeatedRows;
        private long emitted;
        private int held;

        Reading(Consumer<Block> consumer) {
            this.consumer = consumer;
        }

        void add(Block block) {
            if (block.startsEpisode()) {
                endEpisode();
                episode = block.episode();
                firstRow = block.firstRow();
                repeatedRows = block.repeatedRows();
            }
            for (int from = 0; from < block.rows(); from += capacity) {
                int count = Math.min(capacity, block.rows() - from);
                block.copy(from, count, columns, held);
                int complete = held + count - 1;
                for (int place = channels.stateWidth(); place < channels.width(); place++) {
                    requireFinite(place, complete + 1);
                    System.arraycopy(columns[place], 1, columns[place], 0, complete);
                }
                emit(complete);
                for (double[] column : columns) {
                    column[0] = column[complete];
                }
                held = 1;
            }
        }

        void endEpisode() {
            emit(held);
            held = 0;
            emitted = 0;
        }

        private void emit(int rows) {
            if (rows > 0) {
                boolean starts = emitted == 0;
                consumer.accept(
                        new PlacedBlock(Block.of(episode, starts, columns, 0, rows), starts, firstRow, repeatedRows));
                emitted += rows;
            }
        }

        /** The fit's own check would name the row before. */
        private void requireFinite(int place, int rows) {
            for (int row = 0; row < rows; row++) {
                if (!Double.isFinite(columns[place][row])) {
                    throw new DataException("episode " + episode + ", row " + (firstRow + emitted + row + 1)
                            + ": the input " + channels.nameAt(place) + " is missing or not finite");
                }
            }
        }
    }
}
