package dev.koopman.io.array.hdf5;

import dev.koopman.api.error.DataException;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.filter.FilterPipeline;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads a dataset's chunks, and undoes the filters that each has passed through. */
final class ChunkFilters {
    private static final int FLETCHER32 = 3;

    /** The filters of the HDF5 library that we lack. A file need not give their names. */
    private static final Map<Integer, String> NAMES = Map.of(4, "szip", 5, "nbit", 6, "scaleoffset");

    private final String name;
    private final HdfBackingStorage file;
    private final List<FilterInfo> filters;
    private final int chunkBytes;

    ChunkFilters(Hdf5Object dataset, int chunkBytes) {
        name = dataset.getName();
        file = dataset.file();
        filters = dataset.message(FilterPipelineMessage.class)
                .map(FilterPipelineMessage::getFilters)
                .orElse(List.of());
        this.chunkBytes = chunkBytes;
    }

    byte[] read(Chunk chunk) {
        if (chunk.getSize() > file.size()) {
            throw damaged(chunk, "does not fit in the file");
        }
        byte[] bytes = new byte[chunk.getSize()];
        file.readBufferFromAddress(chunk.getAddress(), bytes.length).get(bytes);
        for (int i = filters.size() - 1; i >= 0; i--) {
            if (!chunk.getFilterMask().get(i)) { // A chunk that would not get smaller skips its compression.
                FilterInfo filter = filters.get(i);
                bytes = filter.getId() == FLETCHER32
                        ? verified(bytes, chunk)
                        : decoder(filter).decode(bytes);
            }
        }
        if (bytes.length != chunkBytes) {
            throw damaged(chunk, "has the wrong size");
        }
        return bytes;
    }

    private FilterPipeline decoder(FilterInfo filter) {
        try {
            return FilterManager.getPipeline(List.of(filter));
        } catch (HdfFilterException absent) {
            String known = NAMES.getOrDefault(filter.getId(), filter.getName() + " (number " + filter.getId() + ")");
            throw new DataException(
                    "its dataset " + name + " is packed with the filter " + known + ", which is not read here. Repack"
                            + " it with h5repack -f GZIP=4, or nccopy -d 4",
                    absent);
        }
    }

    /** Checks and removes the Fletcher-32 checksum of big-endian pairs of bytes, which ends the chunk. */
    private byte[] verified(byte[] bytes, Chunk chunk) {
        int length = bytes.length - Integer.BYTES;
        int sum = 0;
        int sumOfSums = 0;
        for (int i = 0; i < length; i += 2) {
            sum = folded(sum + ((bytes[i] & 0xff) << 8) + (i + 1 < length ? bytes[i + 1] & 0xff : 0));
            sumOfSums = folded(sumOfSums + sum);
        }
        int checksum = (sumOfSums << 16) | sum;
        int stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
        // Before version 1.6.3, HDF5 swapped the bytes of each half.
        if (stored != checksum && stored != Integer.rotateLeft(Integer.reverseBytes(checksum), 16)) {
            throw damaged(chunk, "does not match its checksum");
        }
        return Arrays.copyOf(bytes, length);
    }

    private static int folded(int sum) {
        return (sum & 0xffff) + (sum >>> 16);
    }

    private DataException damaged(Chunk chunk, String fault) {
        return new DataException("its dataset " + name + " is damaged: the chunk at "
                + Arrays.toString(chunk.getChunkOffset()) + " " + fault);
    }
}
