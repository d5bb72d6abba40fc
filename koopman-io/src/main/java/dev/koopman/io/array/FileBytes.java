package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** The bytes of a file of any size, which are read in place, through the system's file cache and not the heap. */
public final class FileBytes {
    /** The longest run of bytes that can be had in one buffer. Neighbouring regions overlap by as much. */
    public static final int MAX_SLICE = 1 << 16;

    /** A file is mapped in regions of 2^30 bytes, since a buffer cannot hold twice that. */
    private static final int REGION_BITS = 30;

    /** A file up to this size is copied to the heap, since a process can hold only some 65,000 mappings. */
    private static final int MAX_COPIED = 1 << 16;

    private final ByteBuffer[] regions;
    private final long size;

    private FileBytes(ByteBuffer[] regions, long size) {
        this.regions = regions;
        this.size = size;
    }

    public static FileBytes of(ByteBuffer bytes) {
        return new FileBytes(new ByteBuffer[] {bytes.slice().order(ByteOrder.LITTLE_ENDIAN)}, bytes.remaining());
    }

    static FileBytes of(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return of(channel);
        }
    }

    /** Returns the bytes of a channel, which may then be closed. */
    public static FileBytes of(FileChannel channel) throws IOException {
        long size = channel.size();
        if (size <= MAX_COPIED) {
            ByteBuffer bytes = ByteBuffer.allocate((int) size);
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, bytes.position()) < 0) {
                    throw new EOFException();
                }
            }
            return of(bytes.flip());
        }
        ByteBuffer[] regions = new ByteBuffer[(int) (size >> REGION_BITS) + 1];
        for (int i = 0; i < regions.length; i++) {
            long from = (long) i << REGION_BITS;
            long length = Math.min((1 << REGION_BITS) + MAX_SLICE, size - from);
            regions[i] =
                    channel.map(FileChannel.MapMode.READ_ONLY, from, length).order(ByteOrder.LITTLE_ENDIAN);
        }
        return new FileBytes(regions, size);
    }

    long size() {
        return size;
    }

    /** Refuses a variable whose bytes do not all lie in the file. Doubles take any damaged size without overflow. */
    public void requireWithin(String variable, double start, double length) {
        if (start < 0 || start + length > (double) size) {
            throw new DataException(
                    "it ends before its variable " + variable + " does: it was cut short, or is damaged");
        }
    }

    /** Returns up to {@link #MAX_SLICE} bytes, or fewer at the end of the file. */
    ByteBuffer slice(long start, int length) {
        return region(start).slice(inRegion(start), (int) Math.min(Math.min(length, MAX_SLICE), size - start));
    }

    InputStream streamFrom(long start) {
        return new InputStream() {
            private long position = start;

            @Override
            public int read() {
                return position < size ? Byte.toUnsignedInt(slice(position++, 1).get()) : -1;
            }

            @Override
            public int read(byte[] target, int offset, int length) {
                ByteBuffer bytes = slice(position, length);
                int count = bytes.remaining();
                bytes.get(target, offset, count);
                position += count;
                return count == 0 && length > 0 ? -1 : count;
            }
        };
    }

    /** Returns elements that follow one another. */
    public Storage elements(long start, int elementSize) {
        return new StridedStorage(start, elementSize, 0, 0);
    }

    /** Returns elements that come in records of equal length, with other bytes between the records. */
    Storage records(long start, int elementSize, long elementsPerRecord, long recordStride) {
        return new StridedStorage(
                start, elementSize, elementsPerRecord, recordStride - elementsPerRecord * elementSize);
    }

    private ByteBuffer region(long at) {
        return regions[(int) (at >> REGION_BITS)];
    }

    private static int inRegion(long at) {
        return (int) (at & ((1 << REGION_BITS) - 1));
    }

    private final class StridedStorage implements Storage {
        private final long start;
        private final int elementSize;
        private final long elementsPerRecord;
        private final long bytesBetweenRecords;

        StridedStorage(long start, int elementSize, long elementsPerRecord, long bytesBetweenRecords) {
            this.start = start;
            this.elementSize = elementSize;
            this.elementsPerRecord = elementsPerRecord;
            this.bytesBetweenRecords = bytesBetweenRecords;
        }

        @Override
        public double number(long element, StoredNumber number) {
            long at = address(element) + number.offset();
            return number.read(region(at), inRegion(at));
        }

        @Override
        public ByteBuffer bytes(long element, int offset, int length) {
            return slice(address(element) + offset, length);
        }

        private long address(long element) {
            long packed = start + element * elementSize;
            return bytesBetweenRecords == 0 ? packed : packed + element / elementsPerRecord * bytesBetweenRecords;
        }
    }
}
