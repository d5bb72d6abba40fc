package dev.koopman.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.DataFormat;
import dev.koopman.api.format.DataFormatProvider;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.format.TableSink;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/**
 * The contract of a {@link DataFormat}: it recognises its files and no stranger's, reads every value back exactly, in
 * any pieces and more than once, leaves the file as it was, and meets a damaged file with a clear error.
 */
public abstract class DataFormatContract extends Contract<DataFormat> {
    private static final int HEAD = 4096;
    private static final double[] AWKWARD = {0.1, -1.0 / 3, 1e-300, -1e300, 0, 123456789.125, Math.nextUp(1.0)};
    private static final Matrix VALUES = Matrix.of(50, 3, (i, j) -> AWKWARD[(i + 2 * j) % AWKWARD.length] * (i + 1));

    /** A claim about a file that holds {@link #VALUES}. */
    private interface FileClaim {
        void check(Path file) throws IOException;
    }

    /** Takes the specs to test. */
    protected DataFormatContract(String... specs) {
        super(
                DataFormatProvider.class,
                spec -> Registry.current().create(DataFormatProvider.class, Spec.parse(spec)),
                specs);
    }

    /**
     * Writes a file with one table or one array, which has these rows and columns. The default uses
     * {@link DataFormat#create}, so a format that is only read overrides it.
     */
    protected void write(DataFormat format, Matrix values, Path file) throws IOException {
        List<RawColumn> columns = Channels.numbered("x", values.columns()).stream()
                .map(name -> RawColumn.of(name, RawColumn.Type.REAL))
                .toList();
        try (SeekableByteChannel channel = Files.newByteChannel(
                        file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
                TableSink sink = format.create(channel, columns)) {
            sink.write(chunkOf(values.rowRange(0, 1)));
            sink.write(chunkOf(values.rowRange(1, values.rows())));
        }
    }

    @Override
    final void state(DataFormat format, ClaimList claims) {
        claims.add("names its endings in lower case, without the dot", () -> {
            assertFalse(format.extensions().isEmpty(), "it names none");
            format.extensions().forEach(ending -> assertTrue(ending.matches("[a-z0-9_]+"), ending));
        });
        claims.add("recognises its files and no stranger's", withFile(format, file -> recognises(format, file)));
        claims.add("reads values back exactly", withFile(format, file -> {
            try (RawFile raw = format.open(file)) {
                Closeness.assertClose(VALUES, read(raw, Integer.MAX_VALUE), 0, "the value");
            }
        }));
        claims.add("reads again, in pieces", withFile(format, file -> {
            try (RawFile raw = format.open(file)) {
                Optional<RawTable> table = raw.table();
                if (table.isPresent()) {
                    table.get().rewind();
                    table.get().next(); // A pass may stop early.
                    Closeness.assertClose(VALUES, read(table.get(), 7), 0, "the value");
                    Closeness.assertClose(VALUES, read(table.get(), 1), 0, "the value");
                } else {
                    assertEquals(read(raw, 1), read(raw, 1));
                }
            }
        }));
        claims.add("leaves the file as it was", withFile(format, file -> {
            byte[] before = Files.readAllBytes(file);
            try (RawFile raw = format.open(file)) {
                read(raw, Integer.MAX_VALUE);
            }
            assertArrayEquals(before, Files.readAllBytes(file));
        }));
        claims.add("meets a damaged file with a clear error", withFile(format, file -> takesDamage(format, file)));
    }

    private static void recognises(DataFormat format, Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        ByteBuffer head = ByteBuffer.wrap(bytes, 0, Math.min(HEAD, bytes.length));
        assertTrue(format.recognises(format.extensions().get(0), head.asReadOnlyBuffer()), "it missed its own");
        byte[] picture = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n', 0, 0, 0, 13, 'I', 'H', 'D', 'R'};
        assertFalse(format.recognises("stranger", ByteBuffer.wrap(picture)), "it took a picture for its own");
        assertFalse(
                format.recognises("stranger", ByteBuffer.wrap(picture, 0, 1).slice()), "it took one byte for its own");
    }

    /** A text file that is cut short may still be a sound one, so reading may succeed. It must not invent rows. */
    private static void takesDamage(DataFormat format, Path file) throws IOException {
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {0, 1, 9, whole.length / 10, whole.length / 2, whole.length - 9}) {
            Path cut =
                    Files.write(file.resolveSibling(length + "-" + file.getFileName()), Arrays.copyOf(whole, length));
            try (RawFile raw = format.open(cut)) {
                Matrix values = read(raw, Integer.MAX_VALUE);
                int sound = Math.max(0, values.rows() - 1);
                if (sound > 0) {
                    Closeness.assertClose(
                            VALUES.rowRange(0, sound),
                            values.rowRange(0, sound),
                            0,
                            "in a file cut to " + length + " bytes, the value");
                }
            } catch (IOException | DataException refusal) {
                // That is the clear error: the caller adds the file's name.
            }
        }
    }

    private Executable withFile(DataFormat format, FileClaim claim) {
        return () -> {
            Path folder = Files.createTempDirectory("koopman-contract");
            try {
                Path file = folder.resolve("values." + format.extensions().get(0));
                write(format, VALUES, file);
                claim.check(file);
            } finally {
                try (Stream<Path> files = Files.walk(folder)) {
                    // Not Files.delete: some systems refuse to delete a file while it is still mapped.
                    files.sorted(Comparator.reverseOrder())
                            .filter(each -> !each.toFile().delete())
                            .forEach(each -> each.toFile().deleteOnExit());
                }
            }
        };
    }

    private static Matrix read(RawFile file, int piece) throws IOException {
        Optional<RawTable> table = file.table();
        if (table.isPresent()) {
            return read(table.get(), piece);
        }
        List<RawArray> arrays = file.arrays();
        if (arrays.isEmpty()) {
            return Matrix.zeros(0, 0);
        }
        RawArray array = arrays.get(0);
        assertEquals(2, array.shape().size(), "the number of axes");
        long rows = array.shape().get(0);
        long columns = array.shape().get(1);
        return Matrix.of(
                (int) rows,
                (int) columns,
                (i, j) -> array.real(array.isColumnMajor() ? j * rows + i : i * columns + j));
    }

    private static Matrix read(RawTable table, int piece) throws IOException {
        List<RawColumn> columns = table.columns();
        Matrix all = Matrix.zeros(0, columns.size());
        table.rewind();
        for (Chunk chunk = table.next(); chunk != null; chunk = table.next()) {
            int rows = chunk.rows();
            double[] values = new double[rows * columns.size()];
            for (int column = 0; column < columns.size(); column++) {
                for (int from = 0; from < rows && columns.get(column).type() == RawColumn.Type.REAL; ) {
                    int count = Math.min(piece, rows - from);
                    chunk.numbers(column, from, count, values, column * rows + from);
                    from += count;
                }
            }
            all = all.above(Matrix.wrap(rows, columns.size(), values));
        }
        return all;
    }

    private static Chunk chunkOf(Matrix values) {
        return new Chunk() {
            @Override
            public int rows() {
                return values.rows();
            }

            @Override
            public void numbers(int column, int from, int count, double[] target, int offset) {
                values.copyColumn(column, from, count, target, offset);
            }
        };
    }
}
