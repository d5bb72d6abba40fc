package dev.koopman.arrow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.DataSource;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.junit.jupiter.api.AfterEach;

/** Builds tables with Arrow's own classes, and checks that the allocator is empty after every test. */
abstract class ArrowFixture {
    final BufferAllocator allocator = new RootAllocator();
    private final List<AutoCloseable> owned = new ArrayList<>();

    @AfterEach
    void theAllocatorIsEmpty() throws Exception {
        for (AutoCloseable each : owned) {
            each.close();
        }
        assertThat(allocator.getAllocatedMemory()).isZero();
        allocator.close();
    }

    <T extends AutoCloseable> T own(T resource) {
        owned.add(resource);
        return resource;
    }

    VectorSchemaRoot table(FieldVector... vectors) {
        return own(VectorSchemaRoot.of(vectors));
    }

    /** A NaN becomes a null, over a number that must not be read. */
    Float8Vector doubles(String name, double... values) {
        Float8Vector vector = new Float8Vector(name, allocator);
        for (int row = 0; row < values.length; row++) {
            vector.setSafe(row, Double.isNaN(values[row]) ? 0 : 1, Double.isNaN(values[row]) ? 999 : values[row]);
        }
        vector.setValueCount(values.length);
        return vector;
    }

    Float8Vector series(String name, int rows, IntToDoubleFunction value) {
        return doubles(name, IntStream.range(0, rows).mapToDouble(value).toArray());
    }

    VarCharVector texts(String name, String... values) {
        VarCharVector vector = new VarCharVector(name, allocator);
        for (int row = 0; row < values.length; row++) {
            vector.setSafe(row, values[row].getBytes(StandardCharsets.UTF_8));
        }
        vector.setValueCount(values.length);
        return vector;
    }

    ArrowReader stream(VectorSchemaRoot table, int batchRows) throws IOException {
        byte[] bytes = ipc(table, batchRows, false, CodecType.NO_COMPRESSION);
        return own(new ArrowStreamReader(new ByteArrayInputStream(bytes), allocator));
    }

    byte[] ipc(VectorSchemaRoot table, int batchRows, boolean asFile, CodecType codec) throws IOException {
        var bytes = new ByteArrayOutputStream();
        var channel = Channels.newChannel(bytes);
        var codecs = codec == CodecType.NO_COMPRESSION
                ? NoCompressionCodec.Factory.INSTANCE
                : CommonsCompressionFactory.INSTANCE;
        try (VectorSchemaRoot batch = VectorSchemaRoot.create(table.getSchema(), allocator);
                ArrowWriter writer = asFile
                        ? new ArrowFileWriter(batch, null, channel, null, IpcOption.DEFAULT, codecs, codec)
                        : new ArrowStreamWriter(batch, null, channel, IpcOption.DEFAULT, codecs, codec)) {
            for (int from = 0; from < table.getRowCount(); from += batchRows) {
                int count = Math.min(batchRows, table.getRowCount() - from);
                List<FieldVector> pieces = new ArrayList<>();
                for (FieldVector vector : table.getFieldVectors()) {
                    FieldVector piece = vector.getField().createVector(allocator);
                    for (int row = 0; row < count; row++) {
                        piece.copyFromSafe(from + row, row, vector);
                    }
                    piece.setValueCount(count);
                    pieces.add(piece);
                }
                try (VectorSchemaRoot slice = new VectorSchemaRoot(pieces);
                        ArrowRecordBatch rows = new VectorUnloader(slice).getRecordBatch()) {
                    new VectorLoader(batch).load(rows);
                    writer.writeBatch();
                }
            }
        }
        return bytes.toByteArray();
    }

    /** Returns each episode as its label and its rows. */
    static List<String> episodes(DataSource source) {
        List<String> episodes = new ArrayList<>();
        source.forEachEpisode(episode -> episodes.add(
                episode.label() + Arrays.deepToString(episode.table().toArray()).replace(".0", "")));
        return episodes;
    }
}
