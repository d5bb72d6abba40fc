package dev.koopman.api.tiling;

import dev.koopman.api.data.Block;
import java.util.Objects;
import java.util.function.Consumer;

/** Rows of a buffer with their state replaced by computed columns. Inputs, times and weights pass through. */
public final class ComputedBlock implements Block {
    private final RowBuffer buffer;
    private final int stateWidth;
    private final double[][] computed;
    private final int from;
    private final int to;
    private final long dropped;
    private final boolean starts;

    private ComputedBlock(RowBuffer buffer, int stateWidth, double[][] computed, int from, long dropped) {
        this.buffer = buffer;
        this.stateWidth = stateWidth;
        this.computed = computed;
        this.from = from;
        this.dropped = dropped;
        to = buffer.runEnd(from);
        starts = buffer.position[from] == dropped || buffer.position[from - 1] == RowBuffer.CONTEXT;
    }

    /**
     * Hands over the buffer's new rows, less the first {@code dropped} of each episode.
     *
     * @param buffer carries at least one row
     * @param computed its index 0 belongs to the first new row
     */
    public static void emit(
            RowBuffer buffer, int stateWidth, double[][] computed, long dropped, Consumer<Block> consumer) {
        int row = buffer.runStart(buffer.carried, dropped);
        while (row < buffer.end()) {
            ComputedBlock block = new ComputedBlock(buffer, stateWidth, computed, row, dropped);
            consumer.accept(block);
            row = buffer.runStart(block.to, dropped);
        }
    }

    @Override
    public String episode() {
        return buffer.episode[from];
    }

    @Override
    public boolean startsEpisode() {
        return starts;
    }

    @Override
    public long firstRow() {
        return buffer.position[from] - dropped;
    }

    @Override
    public int rows() {
        return to - from;
    }

    @Override
    public void copy(int first, int count, double[][] target, int offset) {
        Objects.checkFromIndexSize(first, count, rows());
        for (int column = 0; column < computed.length; column++) {
            System.arraycopy(computed[column], from - buffer.carried + first, target[column], offset, count);
        }
        for (int column = stateWidth; column < buffer.columns.length; column++) {
            System.arraycopy(
                    buffer.columns[column], from + first, target[computed.length + column - stateWidth], offset, count);
        }
    }
}
