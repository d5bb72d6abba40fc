package dev.koopman.io.disk;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a file under a temporary name beside it and then moves it into place. So there is never half a file, and an
 * older one survives any failure. A link is followed, and a device or a pipe is written directly.
 */
public final class AtomicFile {
    private AtomicFile() {}

    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes it to a buffered stream, which need not be closed. */
        void writeTo(OutputStream out) throws IOException;
    }

    @FunctionalInterface
    public interface ChannelContent {
        void writeTo(SeekableByteChannel channel) throws IOException;
    }

    /**
     * Writes a file. An unchecked exception from the content passes through.
     *
     * @throws DataException naming the file, if it cannot be written
     */
    public static void write(Path file, Content content) {
        writeChannel(file, channel -> {
            try (OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16)) {
                content.writeTo(out);
            }
        });
    }

    /**
     * Checks that a file could be written, so that a mistake in its name shows before long work and not after.
     *
     * @throws DataException naming the file, if not
     */
    public static void requireWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new DataException("cannot write " + file + ": it is a folder");
        }
        if (!Files.isDirectory(folder)) {
            throw new DataException("cannot write " + file + ": the folder " + folder + " does not exist");
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new DataException("cannot write " + file + ": permission denied");
        }
    }

    public static void writeChannel(Path file, ChannelContent content) {
        requireWritable(file);
        try {
            if (!Files.exists(file)) {
                replace(file, content);
            } else if (Files.isRegularFile(file)) {
                replace(file.toRealPath(), content);
            } else {
                try (FileChannel device = FileChannel.open(file, StandardOpenOption.WRITE)) {
                    content.writeTo(device);
                }
            }
        } catch (IOException | UncheckedIOException failure) {
            Progress.checkInterrupt();
            throw new DataException("cannot write " + file + ": " + Failures.reason(failure), failure);
        }
    }

    private static void replace(Path file, ChannelContent content) throws IOException {
        Path temporary = file.resolveSibling(
                ".koopman-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        TemporaryFiles.add(temporary);
        try {
            try (FileChannel channel =
                    FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                PosixFileAttributeView view = Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
                if (view != null && Files.exists(file)) {
                    view.setPermissions(Files.getPosixFilePermissions(file));
                }
                content.writeTo(channel);
            }
            try (FileChannel written = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                written.force(false);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            TemporaryFiles.delete(temporary);
        }
    }
}
