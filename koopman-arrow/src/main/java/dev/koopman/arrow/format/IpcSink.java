package dev.koopman.arrow.format;

import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableSink;
import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.jspecify.annotations.Nullable;

/** Writes an uncompressed IPC file, which every Arrow library reads and can map into memory. */
final class IpcSink implements TableSink {
    private static final int BATCH_ROWS = 1 << 16;
    private static final int BATCH_CELLS = 1 << 21;

    private final WritableByteChannel channel;
    private final BufferAllocator allocator = new RootAllocator();
    private final VectorBuilder batch;
    private final int batchRows;
    private @Nullable ArrowFileWriter writer;

    IpcSink(WritableByteChannel channel, List<RawColumn> columns) {
        this.channel = channel;
        batch = new VectorBuilder(columns, allocator);
        batchRows = Math.min(BATCH_ROWS, BATCH_CELLS / Math.max(1, columns.size()));
    }

    @Override
    public void write(Chunk chunk) throws IOException {
        batch.append(chunk);
        if (batch.rows() >= batchRows) {
            flush();
        }
    }

    @Override
    public void close() throws IOException {
        try (allocator;
                batch) {
            flush();
            writer().end();
        }
    }

    private void flush() throws IOException {
        if (batch.rows() > 0) {
            batch.finish();
            writer().writeBatch();
            batch.clear();
        }
    }

    private ArrowFileWriter writer() {
        if (writer == null) {
            writer = new ArrowFileWriter(batch.finish(), null, channel);
        }
        return writer;
    }
}
