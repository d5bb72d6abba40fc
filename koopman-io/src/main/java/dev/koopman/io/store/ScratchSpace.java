package dev.koopman.io.store;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.disk.TemporaryFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What one reading of files holds on to: open files, and numbers on the heap up to a bound and on disk beyond it. */
public final class ScratchSpace implements AutoCloseable {
    private static final int REGION_BYTES = 16 << 20;

    private final Deque<Closeable> owned = new ArrayDeque<>();
    private long heapLeft;
    private @Nullable FileChannel spool;
    private DoubleBuffer region = DoubleBuffer.allocate(0);
    private volatile boolean closed;

    public ScratchSpace() {
        this(Math.min(Runtime.getRuntime().maxMemory() / 8, 512 << 20));
    }

    public ScratchSpace(long heapBytes) {
        heapLeft = heapBytes;
    }

    public <T extends Closeable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    public Path temporaryFile() throws IOException {
        Path file = Files.createTempFile("koopman-", ".tmp");
        TemporaryFiles.add(file);
        owned.push(() -> TemporaryFiles.delete(file));
        return file;
    }

    DoubleBuffer allocate(int doubles) {
        if (heapLeft >= 8L * doubles) {
            heapLeft -= 8L * doubles;
            return DoubleBuffer.allocate(doubles);
        }
        if (region.remaining() < doubles) {
            region = newRegion(Math.max(REGION_BYTES, 8 * doubles));
        }
        DoubleBuffer slice = region.slice(region.position(), doubles);
        region.position(region.position() + doubles);
        return slice;
    }

    public boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized void close() {
        closed = true;
        while (!owned.isEmpty()) {
            try {
                owned.pop().close();
            } catch (IOException ignored) {
                // These files were only read, or are scratch: nothing is lost, and the rest must still be closed.
            }
        }
    }

    /** Writes the region before mapping it: a full disk is then an exception here, and not a fault at some store. */
    private DoubleBuffer newRegion(int bytes) {
        try {
            if (spool == null) {
                spool = own(FileChannel.open(temporaryFile(), StandardOpenOption.READ, StandardOpenOption.WRITE));
            }
            long start = spool.size();
            ByteBuffer zeros = ByteBuffer.allocate(1 << 18);
            for (long end = start; end < start + bytes; ) {
                end += spool.write(zeros.clear(), end);
            }
            return spool.map(FileChannel.MapMode.READ_WRITE, start, bytes)
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer();
        } catch (IOException failure) {
            Progress.checkInterrupt();
            throw new DataException(
                    "cannot keep the rows in a temporary file (" + Failures.reason(failure)
                            + "): free some space, or choose another folder with -Djava.io.tmpdir",
                    failure);
        }
    }
}
