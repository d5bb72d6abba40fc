package dev.koopman.io.array.hdf5;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.io.array.Storage;
import dev.koopman.io.array.StoredNumber;
import dev.koopman.io.library.LibraryCalls;
import io.jhdf.dataset.chunked.Chunk;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The elements of a dataset that is stored in chunks. They are decoded a band at a time: a range of the first axis that
 * is a whole number of chunks long. A band stays on the heap until the memory is needed, and is then decoded again.
 */
final class ChunkedStorage implements Storage {
    /** Small chunks share a band of about this size, so that there are few bands to keep track of. */
    private static final int BAND_BYTES = 1 << 20;

    /** The most that a Java array holds. */
    private static final int MAX_BAND_BYTES = Integer.MAX_VALUE - 8;

    /** Chunks that were never written take no room, so a tiny file could keep us reading fill values for days. */
    private static final double MAX_UNWRITTEN_ELEMENTS = 1e9;

    private final ChunkLocations chunks;
    private final ChunkFilters filters;
    private final byte[] fill;
    private final long[] shape;
    private final int[] chunkShape;
    private final int elementSize;
    private final int rowElements;
    private final int bandRows;
    private final long bandElements;
    private final AtomicReferenceArray<SoftReference<ByteBuffer>> bands;

    ChunkedStorage(Hdf5Dataset dataset, ChunkLocations chunks) {
        this.chunks = chunks;
        filters = new ChunkFilters(dataset.object(), chunks.chunkBytes());
        shape = dataset.space().getDimensionsAsLong();
        chunkShape = chunks.chunkShape();
        elementSize = dataset.elementSize();
        long elements = dataset.space().getTotalLength();
        if ((double) elements - (double) chunks.count() * chunks.chunkBytes() / elementSize > MAX_UNWRITTEN_ELEMENTS) {
            throw new DataException("its dataset " + dataset.name()
                    + " has more than 1,000,000,000 values that were never written, which is the limit");
        }
        double rowBytes = (double) elements / (double) shape[0] * elementSize;
        double rows = Math.min((double) shape[0], chunkShape[0] * Math.ceil(BAND_BYTES / (chunkShape[0] * rowBytes)));
        if (rows * rowBytes > MAX_BAND_BYTES) {
            throw new DataException(
                    "the chunks of its dataset " + dataset.name() + " are so long on the first axis that"
                            + " over 2 GiB would be read at once. Repack it with h5repack -l CONTI, or shorter chunks");
        }
        LibraryCalls.requireHeap(rows * rowBytes);
        fill = dataset.fillValue();
        rowElements = (int) (elements / shape[0]);
        bandRows = (int) rows;
        bandElements = (long) bandRows * rowElements;
        bands = new AtomicReferenceArray<>(Math.toIntExact((shape[0] + bandRows - 1) / bandRows));
    }

    @Override
    public boolean isPacked() {
        return true;
    }

    @Override
    public double number(long element, StoredNumber number) {
        int band = (int) (element / bandElements);
        return number.read(band(band), (int) ((element - band * bandElements) * elementSize + number.offset()));
    }

    @Override
    public ByteBuffer bytes(long element, int offset, int length) {
        return band((int) (element / bandElements))
                .slice((int) (element % bandElements) * elementSize + offset, length);
    }

    private ByteBuffer band(int index) {
        SoftReference<ByteBuffer> kept = bands.get(index);
        ByteBuffer band = kept == null ? null : kept.get();
        if (band == null) {
            band = LibraryCalls.call("HDF5", () -> decode(index));
            bands.set(index, new SoftReference<>(band));
        }
        return band;
    }

    private ByteBuffer decode(int index) {
        long firstRow = (long) index * bandRows;
        long rows = Math.min(bandRows, shape[0] - firstRow);
        byte[] band = new byte[(int) rows * rowElements * elementSize];
        System.arraycopy(fill, 0, band, 0, elementSize);
        for (long filled = elementSize; filled < band.length; filled *= 2) {
            System.arraycopy(band, 0, band, (int) filled, (int) Math.min(filled, band.length - filled));
        }
        long chunksAcross = 1;
        for (int axis = 1; axis < shape.length; axis++) {
            chunksAcross *= chunks.chunksAlong(axis);
        }
        long end = ((firstRow + rows - 1) / chunkShape[0] + 1) * chunksAcross;
        for (long number = firstRow / chunkShape[0] * chunksAcross; number < end; number++) {
            Progress.checkInterrupt();
            Chunk chunk = chunks.get(number);
            if (chunk != null) {
                long[] offset = chunk.getChunkOffset();
                copy(filters.read(chunk), offset, 0, 0, band, offset[0] - firstRow);
            }
        }
        return ByteBuffer.wrap(band).order(ByteOrder.LITTLE_ENDIAN);
    }

    /**
     * Copies the part of a chunk that lies within the dataset, from one axis on. The two indexes are row-major over the
     * axes up to that one, and give its first element in the chunk and in the band.
     */
    private void copy(byte[] chunk, long[] offset, int axis, int inChunk, byte[] band, long inBand) {
        int count = (int) Math.min(chunkShape[axis], shape[axis] - offset[axis]);
        int next = axis + 1;
        if (next == shape.length) {
            System.arraycopy(chunk, inChunk * elementSize, band, (int) inBand * elementSize, count * elementSize);
            return;
        }
        for (int i = 0; i < count; i++) {
            copy(
                    chunk,
                    offset,
                    next,
                    (inChunk + i) * chunkShape[next],
                    band,
                    (inBand + i) * shape[next] + offset[next]);
        }
    }
}
