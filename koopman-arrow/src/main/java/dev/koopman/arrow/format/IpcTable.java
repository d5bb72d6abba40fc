package dev.koopman.arrow.format;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.RawTable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.jspecify.annotations.Nullable;

/** An open file or stream. One record batch is in memory at a time, off the heap. */
final class IpcTable implements RawFile, RawTable {
    private final FileChannel channel;
    private final IpcIndex index;
    private final BufferAllocator allocator = new RootAllocator();
    private final IpcReader reader;
    private final VectorChunk chunk;
    private boolean failed;

    @FunctionalInterface
    private interface Call<T> {
        T run() throws IOException;
    }

    private IpcTable(FileChannel channel) throws IOException {
        this.channel = channel;
        index = IpcIndex.of(channel);
        VectorChunk.checkWidth(index.schema().getFields());
        reader = new IpcReader(channel, index, allocator);
        chunk = new VectorChunk(reader.getVectorSchemaRoot(), reader);
    }

    static RawFile open(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file);
        try {
            return guarded(() -> new IpcTable(channel));
        } catch (IOException | RuntimeException failure) {
            channel.close();
            throw failure;
        }
    }

    @Override
    public Optional<RawTable> table() {
        return Optional.of(this);
    }

    @Override
    public List<RawColumn> columns() {
        return chunk.list();
    }

    @Override
    public void rewind() {
        reader.rewind();
    }

    @Override
    public @Nullable Chunk next() throws IOException {
        try {
            return guarded(reader::loadNextBatch) ? chunk : null;
        } catch (IOException | RuntimeException failure) {
            failed = true;
            throw failure;
        }
    }

    @Override
    public OptionalLong expectedRows() {
        return OptionalLong.of(index.rows());
    }

    @Override
    public List<Warning> warnings() {
        return index.complete()
                ? List.of()
                : List.of(new Warning("cut-short", "the stream has no end marker, so it may have been cut short"));
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            reader.close();
            // Arrow keeps the buffers of a batch that it fails to load, and its complaint would hide the cause.
            if (!failed || allocator.getAllocatedMemory() == 0) {
                allocator.close();
            }
        }
    }

    /** A damaged file makes Arrow fail in any way, also by asking for memory or recursing without end. */
    private static <T> T guarded(Call<T> call) throws IOException {
        try {
            return call.run();
        } catch (DataException failure) {
            throw failure;
        } catch (OutOfMemoryError | org.apache.arrow.memory.OutOfMemoryException failure) {
            throw new DataException(
                    "a record batch does not fit in memory, or is damaged. Write it in smaller batches", failure);
        } catch (RuntimeException | StackOverflowError failure) {
            Progress.checkInterrupt();
            throw new DataException("it is damaged, or uses a part of Arrow that is not read here", failure);
        }
    }
}
