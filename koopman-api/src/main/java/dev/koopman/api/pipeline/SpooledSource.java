package dev.koopman.api.pipeline;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.tiling.RowBuffer;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a source that can be read once into one that can be read again, by way of a temporary file. */
final class SpooledSource implements DataSource, AutoCloseable {
    private final DataSource source;
    private @Nullable Path file;
    private long blocks = -1;
    private long rows;

    SpooledSource(DataSource source) {
        this.source = source;
    }

    /** Returns whether the source has been read. */
    boolean isFilled() {
        return file != null;
    }

    @Override
    public Schema schema() {
        return source.schema();
    }

    @Override
    public List<Warning> warnings() {
        return source.warnings();
    }

    @Override
    public OptionalLong rowCount() {
        return blocks < 0 ? source.rowCount() : OptionalLong.of(rows);
    }

    @Override
    public void read(Consumer<Block> consumer) {
        int capacity = RowBuffer.capacityFor(schema().columns(), source);
        double[][] columns = new double[schema().columns()][capacity];
        byte[] bytes = new byte[Double.BYTES * capacity];
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(Files.newInputStream(filled(columns, bytes)), 1 << 16))) {
            for (long block = 0; block < blocks; block++) {
                String episode = in.readUTF();
                boolean starts = in.readBoolean();
                int count = in.readInt();
                for (double[] column : columns) {
                    in.readFully(bytes, 0, Double.BYTES * count);
                    ByteBuffer.wrap(bytes).asDoubleBuffer().get(column, 0, count);
                }
                consumer.accept(Block.of(episode, starts, columns, 0, count));
            }
        } catch (IOException problem) {
            throw failure(problem);
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                Files.deleteIfExists(file);
            }
        } catch (IOException problem) {
            throw failure(problem);
        }
    }

    private synchronized Path filled(double[][] columns, byte[] bytes) throws IOException {
        if (file == null) {
            file = Files.createTempFile("koopman-", ".spool");
            long[] written = {0};
            try (DataOutputStream out =
                    new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16))) {
                source.read(block -> written[0] += write(block, columns, bytes, out));
            }
            blocks = written[0];
        }
        if (blocks < 0) {
            throw new DataException("the data can be read only once, and that reading failed");
        }
        return file;
    }

    /** Writes a block in pieces that fit the columns, and returns their number. */
    private int write(Block block, double[][] columns, byte[] bytes, DataOutputStream out) {
        Progress.checkInterrupt();
        int pieces = 0;
        try {
            for (int from = 0; from < block.rows(); from += columns[0].length) {
                int count = Math.min(columns[0].length, block.rows() - from);
                block.copy(from, count, columns, 0);
                out.writeUTF(block.episode());
                out.writeBoolean(block.startsEpisode() && from == 0);
                out.writeInt(count);
                for (double[] column : columns) {
                    ByteBuffer.wrap(bytes).asDoubleBuffer().put(column, 0, count);
                    out.write(bytes, 0, Double.BYTES * count);
                }
                pieces++;
            }
        } catch (IOException problem) {
            throw failure(problem);
        }
        rows += block.rows();
        return pieces;
    }

    private static UncheckedIOException failure(IOException problem) {
        return new UncheckedIOException(
                "cannot keep the data in a temporary file for a second pass: " + problem.getMessage(), problem);
    }
}
