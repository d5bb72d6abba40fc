package dev.koopman.arrow.format;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.MessageMetadataResult;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schema of a file or stream, and where its batches lie. Arrow's own readers allocate whatever a length claims and
 * overlook the byte order, so both are checked here.
 *
 * @param offsets the place of each dictionary or record batch, in the order in which they are loaded
 * @param complete whether the file has its footer, or the stream its end marker
 */
record IpcIndex(Schema schema, List<Long> offsets, long rows, boolean complete) {
    private static final int CONTINUATION = -1;

    /** The footer's length and the mark. */
    private static final int TAIL = Integer.BYTES + ArrowFormat.FILE_MARK.length();

    static IpcIndex of(FileChannel channel) throws IOException {
        String start = ArrowFormat.start(read(channel, 0, 8));
        if (start.startsWith(ArrowFormat.OLD_FEATHER_MARK)) {
            throw new DataException("it is Feather version 1, which is not read here. Save it again as version 2");
        }
        return start.startsWith(ArrowFormat.FILE_MARK) ? ofFile(channel) : ofStream(channel);
    }

    /** Reads a message's header and leaves the channel at its body, or returns null at the end marker. */
    static @Nullable MessageMetadataResult message(FileChannel channel, long offset) throws IOException {
        int first = read(channel, offset, Integer.BYTES).getInt();
        int length = first == CONTINUATION
                ? read(channel, offset + Integer.BYTES, Integer.BYTES).getInt()
                : first;
        require(channel, offset, length);
        MessageMetadataResult message = MessageSerializer.readMessage(new ReadChannel(channel.position(offset)));
        if (message != null) {
            require(channel, channel.position(), message.getMessageBodyLength());
        }
        return message;
    }

    private static IpcIndex ofFile(FileChannel channel) throws IOException {
        ByteBuffer tail = read(channel, channel.size() - TAIL, TAIL);
        int length = tail.getInt();
        if (!ArrowFormat.start(tail).equals(ArrowFormat.FILE_MARK)) {
            throw new EOFException();
        }
        Footer footer = Footer.getRootAsFooter(read(channel, channel.size() - TAIL - length, length));
        List<Long> offsets = new ArrayList<>();
        for (int i = 0; i < footer.dictionariesLength(); i++) {
            offsets.add(footer.dictionaries(i).offset());
        }
        long rows = 0;
        for (int i = 0; i < footer.recordBatchesLength(); i++) {
            Progress.checkInterrupt();
            long offset = footer.recordBatches(i).offset();
            offsets.add(offset);
            rows += rows(Objects.requireNonNull(message(channel, offset), "a batch is absent"));
        }
        return new IpcIndex(schema(footer.schema()), offsets, rows, true);
    }

    private static IpcIndex ofStream(FileChannel channel) throws IOException {
        MessageMetadataResult message = message(channel, 0);
        if (message == null || message.headerType() != MessageHeader.Schema) {
            throw new DataException("it starts like an Arrow stream, but has no schema");
        }
        var header = new org.apache.arrow.flatbuf.Schema();
        message.getMessage().header(header);
        Schema schema = schema(header);
        List<Long> offsets = new ArrayList<>();
        long rows = 0;
        for (long offset = channel.position(); offset < channel.size(); ) {
            Progress.checkInterrupt();
            message = message(channel, offset);
            if (message == null) {
                if (channel.position() < channel.size()) {
                    throw new DataException("more data follows the end of its stream. Give each stream as a file");
                }
                return new IpcIndex(schema, offsets, rows, true);
            }
            offsets.add(offset);
            rows += rows(message);
            offset = channel.position() + message.getMessageBodyLength();
        }
        return new IpcIndex(schema, offsets, rows, false);
    }

    private static Schema schema(org.apache.arrow.flatbuf.Schema header) {
        if (header.endianness() != Endianness.Little) {
            throw new DataException("it is big-endian, which Arrow for Java does not read. Save it as little-endian");
        }
        return new Schema(IntStream.range(0, header.fieldsLength())
                .mapToObj(header::fields)
                .map(NarrowDecimals::convert)
                .toList());
    }

    private static long rows(MessageMetadataResult message) {
        return message.headerType() == MessageHeader.RecordBatch
                ? ((RecordBatch) message.getMessage().header(new RecordBatch())).length()
                : 0;
    }

    private static ByteBuffer read(FileChannel channel, long offset, int length) throws IOException {
        require(channel, offset, length);
        ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        if (new ReadChannel(channel.position(offset)).readFully(bytes) < length) {
            throw new EOFException();
        }
        return bytes.flip();
    }

    private static void require(FileChannel channel, long offset, long length) throws IOException {
        if (offset < 0 || length < 0 || length > channel.size() - offset) {
            throw new EOFException();
        }
    }
}
