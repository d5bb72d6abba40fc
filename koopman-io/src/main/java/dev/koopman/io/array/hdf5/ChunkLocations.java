package dev.koopman.io.array.hdf5;

import io.jhdf.Constants;
import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where the written chunks of a dataset lie in the file. Chunks are numbered in row-major order over its shape. */
final class ChunkLocations {
    // The kinds of index of HDF5 1.10.
    private static final int SINGLE_CHUNK = 1;
    private static final int IMPLICIT = 2;
    private static final int FIXED_ARRAY = 3;
    private static final int EXTENSIBLE_ARRAY = 4;

    private final HdfBackingStorage file;
    private final long[] shape;
    private final long[] maxShape;
    private final int[] chunkShape;
    private final int chunkBytes;
    private final Map<Long, Chunk> chunks = new HashMap<>();

    ChunkLocations(Hdf5Dataset dataset, DataLayoutMessage layout) {
        file = dataset.object().file();
        shape = dataset.space().getDimensionsAsLong();
        maxShape = dataset.space().getMaxSizes();
        // The newer layout has the size of an element as a further axis.
        chunkShape = Arrays.copyOf(
                layout instanceof ChunkedDataLayoutMessageV4 newer
                        ? newer.getChunkDimensions()
                        : ((ChunkedDataLayoutMessage) layout).getChunkDimensions(),
                shape.length);
        chunkBytes = Arrays.stream(chunkShape).reduce(dataset.elementSize(), Math::multiplyExact);
        if (layout instanceof ChunkedDataLayoutMessage older
                && older.getBTreeAddress() != Constants.UNDEFINED_ADDRESS) {
            BTreeV1.createDataBTree(file, older.getBTreeAddress(), shape.length)
                    .getChunks()
                    .forEach(this::add);
        } else if (layout instanceof ChunkedDataLayoutMessageV4 newer
                && newer.getAddress() != Constants.UNDEFINED_ADDRESS) {
            readIndex(newer);
        }
    }

    int[] chunkShape() {
        return chunkShape;
    }

    /** Returns the size of a chunk before it is filtered. */
    int chunkBytes() {
        return chunkBytes;
    }

    int count() {
        return chunks.size();
    }

    long chunksAlong(int axis) {
        return chunksAlong(axis, shape);
    }

    /** Returns a chunk, or null if it was never written. */
    @Nullable
    Chunk get(long number) {
        return chunks.get(number);
    }

    private void readIndex(ChunkedDataLayoutMessageV4 layout) {
        long address = layout.getAddress();
        DatasetInfo info = new DatasetInfo(chunkBytes, shape, chunkShape);
        switch (layout.getIndexingType()) {
            case SINGLE_CHUNK ->
                new SingleChunkIndex(layout, info).getAllChunks().forEach(this::add);
            case IMPLICIT -> {
                long count = IntStream.range(0, shape.length)
                        .mapToLong(axis -> chunksAlong(axis, maxShape))
                        .reduce(1, Math::multiplyExact);
                if (count > file.size() / chunkBytes) {
                    throw new HdfException("its chunks do not fit in the file");
                }
                for (long entry = 0; entry < count; entry++) {
                    addEntry(entry, address + entry * chunkBytes, chunkBytes, new BitSet());
                }
            }
            case FIXED_ARRAY -> new ChunkArrayIndex(file, chunkBytes, this::addEntry).readFixed(address);
            case EXTENSIBLE_ARRAY -> new ChunkArrayIndex(file, chunkBytes, this::addEntry).readExtensible(address);
            default -> new BTreeIndex(file, address, info).getAllChunks().forEach(this::add);
        }
    }

    /** An index's entries count over the largest shape that the dataset may reach, with an unlimited axis first. */
    private void addEntry(long entry, long address, int size, BitSet skippedFilters) {
        int slowest = IntStream.range(0, shape.length)
                .filter(axis -> maxShape[axis] < 0)
                .findFirst()
                .orElse(0);
        long[] offset = new long[shape.length];
        long rest = entry;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            if (axis != slowest) {
                offset[axis] = rest % chunksAlong(axis, maxShape) * chunkShape[axis];
                rest /= chunksAlong(axis, maxShape);
            }
        }
        offset[slowest] = rest * chunkShape[slowest];
        add(new ChunkImpl(address, size, offset, skippedFilters));
    }

    private void add(Chunk chunk) {
        long[] offset = chunk.getChunkOffset();
        long number = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            if (offset[axis] >= shape[axis]) {
                return; // The dataset has shrunk since, or has not grown that far.
            }
            if (offset[axis] < 0 || offset[axis] % chunkShape[axis] != 0) {
                throw new HdfException("a chunk is out of place");
            }
            number = number * chunksAlong(axis) + offset[axis] / chunkShape[axis];
        }
        if (chunks.put(number, chunk) != null) {
            throw new HdfException("two chunks claim one place");
        }
    }

    private long chunksAlong(int axis, long[] lengths) {
        return (lengths[axis] + chunkShape[axis] - 1) / chunkShape[axis];
    }
}
