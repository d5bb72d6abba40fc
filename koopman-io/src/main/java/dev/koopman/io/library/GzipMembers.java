package dev.koopman.io.library;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * The content of all members of a gzip file (RFC 1952). The JDK's stream ends in silence at anything between two
 * members, such as the zeros with which a logger fills a block, and so loses the rest.
 */
public final class GzipMembers extends InputStream {
    private static final int BUFFER_BYTES = 1 << 16;

    /** The size of an empty member. Fewer stray bytes at the end, such as a line end, cannot hold any rows. */
    private static final int MIN_MEMBER_BYTES = 20;

    private static final int HAS_HEADER_CHECKSUM = 2;
    private static final int HAS_EXTRA_FIELD = 4;
    private static final int HAS_NAME = 8;
    private static final int HAS_COMMENT = 16;

    private final PushbackInputStream packed;
    private final DataInputStream fields;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private final Inflater inflater = new Inflater(true);
    private final CRC32 checksum = new CRC32();
    private int buffered;
    private boolean inMember;

    public GzipMembers(InputStream in) {
        packed = new PushbackInputStream(in, BUFFER_BYTES);
        fields = new DataInputStream(packed);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = 0;
        while (count == 0 && length > 0) {
            if (!inMember && !startMember()) {
                return -1;
            }
            count = inflate(target, offset, length);
            checksum.update(target, offset, count);
            if (inflater.finished()) {
                endMember();
            }
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        inflater.end();
        packed.close();
    }

    private int inflate(byte[] target, int offset, int length) throws IOException {
        if (inflater.needsInput()) {
            buffered = packed.read(buffer);
            if (buffered < 0) {
                throw new EOFException();
            }
            inflater.setInput(buffer, 0, buffered);
        }
        try {
            return inflater.inflate(target, offset, length);
        } catch (DataFormatException failure) {
            throw new ZipException("its gzip data are damaged (" + failure.getMessage() + ")");
        }
    }

    /** Reads the next member's header, and returns false at the end of the file. */
    private boolean startMember() throws IOException {
        int first = packed.read();
        while (first == 0) {
            first = packed.read();
        }
        if (first != 0x1f && packed.readNBytes(MIN_MEMBER_BYTES).length < MIN_MEMBER_BYTES) {
            return false;
        }
        if (first != 0x1f || fields.readUnsignedShort() != 0x8b08) {
            throw new ZipException("what follows its gzip data is not gzip, and may hold rows");
        }
        int flags = fields.readUnsignedByte();
        fields.readFully(buffer, 0, 6); // The time, the level of compression and the operating system.
        if ((flags & HAS_EXTRA_FIELD) != 0) {
            fields.readFully(buffer, 0, Short.toUnsignedInt(Short.reverseBytes(fields.readShort())));
        }
        for (int texts = Integer.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
            texts -= fields.readByte() == 0 ? 1 : 0;
        }
        fields.readFully(buffer, 0, (flags & HAS_HEADER_CHECKSUM) != 0 ? 2 : 0);
        inflater.reset();
        checksum.reset();
        inMember = true;
        return true;
    }

    private void endMember() throws IOException {
        packed.unread(buffer, buffered - inflater.getRemaining(), inflater.getRemaining());
        if (Integer.reverseBytes(fields.readInt()) != (int) checksum.getValue()
                || Integer.reverseBytes(fields.readInt()) != (int) inflater.getBytesWritten()) {
            throw new ZipException("its gzip data are damaged: the checksum does not match");
        }
        inMember = false;
    }
}
