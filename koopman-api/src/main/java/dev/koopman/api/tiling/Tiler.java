package dev.koopman.api.tiling;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Cuts a source's blocks, whatever their sizes, into buffers of one size. */
public final class Tiler implements Consumer<Block> {
    private final UnaryOperator<RowBuffer> sink;
    private RowBuffer buffer;
    private long position;
    private long firstNew;

    private Tiler(RowBuffer buffer, UnaryOperator<RowBuffer> sink) {
        this.buffer = buffer;
        this.sink = sink;
    }

    /**
     * Reads a source once.
     *
     * @param carried how many earlier rows each buffer opens with
     * @param capacity how many new rows it takes
     * @param sink takes each filled buffer, and returns the one to fill next: the same, or another of its shape
     */
    public static void read(DataSource source, int carried, int capacity, UnaryOperator<RowBuffer> sink) {
        Tiler tiler = new Tiler(new RowBuffer(source.schema().columns(), carried, capacity), sink);
        source.read(tiler);
        if (tiler.buffer.end > carried) {
            tiler.flush();
        }
    }

    @Override
    public void accept(Block block) {
        if (block.startsEpisode()) {
            position = block.firstRow();
            firstNew = position + block.repeatedRows();
        }
        int done = 0;
        while (done < block.rows()) {
            int at = buffer.end;
            int count = Math.min(block.rows() - done, buffer.position.length - at);
            block.copy(done, count, buffer.columns, at);
            Arrays.fill(buffer.episode, at, at + count, block.episode());
            for (int i = 0; i < count; i++) {
                buffer.position[at + i] = position + i < firstNew ? RowBuffer.CONTEXT : position + i;
            }
            position += count;
            done += count;
            buffer.end += count;
            if (buffer.end == buffer.position.length) {
                flush();
            }
        }
    }

    private void flush() {
        Progress.checkInterrupt();
        RowBuffer next = sink.apply(buffer);
        next.continueFrom(buffer);
        buffer = next;
    }
}
