package dev.koopman.arrow.format;

import dev.koopman.api.error.DataException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Objects;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.MessageMetadataResult;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;

/** Loads the batches of a file or a stream, as often as asked. It leaves the channel open. */
final class IpcReader extends ArrowReader {
    /** Zstandard packs 128 KiB of one value into 4 bytes, and LZ4 packs less. */
    private static final long BEST_COMPRESSION = 1 << 15;

    private final FileChannel channel;
    private final IpcIndex index;
    private int next;

    IpcReader(FileChannel channel, IpcIndex index, BufferAllocator allocator) {
        super(allocator, CommonsCompressionFactory.INSTANCE);
        this.channel = channel;
        this.index = index;
    }

    void rewind() {
        next = 0;
    }

    @Override
    public boolean loadNextBatch() throws IOException {
        prepareLoadNextBatch();
        while (next < index.offsets().size()) {
            MessageMetadataResult message = Objects.requireNonNull(
                    IpcIndex.message(channel, index.offsets().get(next++)), "a batch is absent");
            ArrowBuf body = MessageSerializer.readMessageBody(
                    new ReadChannel(channel), message.getMessageBodyLength(), allocator);
            if (message.headerType() == MessageHeader.DictionaryBatch) {
                loadDictionary(MessageSerializer.deserializeDictionaryBatch(message.getMessage(), body));
            } else {
                loadRecordBatch(MessageSerializer.deserializeRecordBatch(message.getMessage(), body));
                return true;
            }
        }
        return false;
    }

    /** Arrow pads a column that is shorter than its batch claims with zeros, so the lengths are checked first. */
    @Override
    protected void loadRecordBatch(ArrowRecordBatch batch) {
        try (batch) {
            long bytes = unpackedBytes(batch);
            if (batch.getLength() > 8 * bytes && bytes > 0) {
                throw tooShort();
            }
            VectorSchemaRoot root = root();
            VectorSchemaRoot checked = new VectorSchemaRoot(root.getSchema(), root.getFieldVectors(), 0) {
                @Override
                public void setRowCount(int rows) {
                    root.getFieldVectors().forEach(vector -> requireRows(vector, rows));
                    root.setRowCount(rows);
                }
            };
            new VectorLoader(checked, CommonsCompressionFactory.INSTANCE).load(batch);
        }
    }

    @Override
    public long bytesRead() {
        return next == 0 ? 0 : index.offsets().get(next - 1);
    }

    @Override
    protected void closeReadSource() {}

    @Override
    protected Schema readSchema() {
        return index.schema();
    }

    private VectorSchemaRoot root() {
        try {
            return getVectorSchemaRoot();
        } catch (IOException impossible) {
            throw new IllegalStateException("the schema was read already", impossible);
        }
    }

    /** A compressed buffer starts with its unpacked length, or with −1 if it is stored as it is. */
    private static long unpackedBytes(ArrowRecordBatch batch) {
        boolean packed = batch.getBodyCompression().getCodec() != NoCompressionCodec.COMPRESSION_TYPE;
        long bytes = 0;
        for (ArrowBuf buffer : batch.getBuffers()) {
            long stored = buffer.writerIndex();
            long claimed = (packed && stored > 0) ? buffer.getLong(0) : stored;
            if (claimed > BEST_COMPRESSION * stored) {
                throw tooShort();
            }
            bytes += Math.max(claimed, stored);
        }
        return bytes;
    }

    private static void requireRows(FieldVector vector, long rows) {
        if (vector instanceof NullVector) {
            return;
        }
        if (vector.getValueCount() < rows
                || (vector instanceof BaseFixedWidthVector && vector.getValueCapacity() < rows)) {
            throw tooShort();
        }
        if (vector instanceof FixedSizeListVector list) {
            requireRows(list.getDataVector(), rows * list.getListSize());
        } else if (vector instanceof StructVector) {
            vector.getChildrenFromFields().forEach(child -> requireRows(child, rows));
        }
    }

    private static DataException tooShort() {
        return new DataException("it is damaged: a record batch claims more data than it holds");
    }
}
