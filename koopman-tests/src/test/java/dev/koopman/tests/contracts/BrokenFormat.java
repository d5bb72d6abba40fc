package dev.koopman.tests.contracts;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.format.TableSink;
import dev.koopman.api.spec.Arguments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The number of columns, and then the rows as doubles. */
public final class BrokenFormat extends Faults implements DataFormat {
    private BrokenFormat(Arguments arguments) {
        super(arguments);
    }

    @Override
    public List<String> extensions() {
        return List.of(has("dotted") ? ".raw" : "raw");
    }

    @Override
    public boolean recognises(String extension, ByteBuffer head) {
        return has("greedy") || DataFormat.super.recognises(extension, head);
    }

    @Override
    public TableSink create(SeekableByteChannel channel, List<RawColumn> columns) throws IOException {
        channel.write(ByteBuffer.allocate(Integer.BYTES).putInt(columns.size()).flip());
        return new TableSink() {
            @Override
            public void write(Chunk chunk) throws IOException {
                double[] values = new double[chunk.rows() * columns.size()];
                Arrays.setAll(values, cell -> {
                    chunk.numbers(cell % columns.size(), cell / columns.size(), 1, values, cell);
                    return has("rounds") ? Math.nextUp(values[cell]) : values[cell];
                });
                ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
                bytes.asDoubleBuffer().put(values);
                channel.write(bytes);
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public RawFile open(Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        if (bytes.remaining() < Integer.BYTES && !has("trusts-the-file")) {
            throw new DataException("the file ends within its header");
        }
        if (has("scribbles")) {
            Files.write(file, new byte[1], StandardOpenOption.APPEND);
        }
        return new Contents(bytes, bytes.getInt(0));
    }

    private final class Contents implements RawFile, RawTable, Chunk {
        private final ByteBuffer bytes;
        private final int width;
        private boolean done;

        Contents(ByteBuffer bytes, int width) {
            this.bytes = bytes;
            this.width = width;
        }

        @Override
        public Optional<RawTable> table() {
            return Optional.of(this);
        }

        @Override
        public List<RawColumn> columns() {
            return Collections.nCopies(width, RawColumn.of("", RawColumn.Type.REAL));
        }

        @Override
        public void rewind() {
            done &= has("no-rewind");
        }

        @Override
        public @Nullable Chunk next() {
            Chunk chunk = done ? null : this;
            done = true;
            return chunk;
        }

        @Override
        public int rows() {
            return (bytes.remaining() - Integer.BYTES) / Double.BYTES / width;
        }

        @Override
        public void numbers(int column, int from, int count, double[] target, int offset) {
            for (int i = 0; i < count; i++) {
                target[offset + i] = bytes.getDouble(Integer.BYTES + Double.BYTES * ((from + i) * width + column));
            }
        }

        @Override
        public void close() {}
    }

    public static final class Provider extends DataFormatProvider {
        public Provider() {
            super(DECLARATION, BrokenFormat::new);
        }
    }
}
