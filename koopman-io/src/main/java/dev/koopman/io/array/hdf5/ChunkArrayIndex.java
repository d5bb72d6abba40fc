package dev.koopman.io.array.hdf5;

import dev.koopman.api.data.Progress;
import dev.koopman.io.array.ArrayFile;
import io.jhdf.Constants;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.BitSet;

/**
 * Reads the fixed array and the extensible array, the two indexes that list a dataset's chunks by number (appendix C of
 * the format's specification). jHDF's readers of them stop at the first chunk or page that was never written.
 */
final class ChunkArrayIndex {
    private static final int CHECKSUM_BYTES = 4;
    private static final int FILTER_MASK_BYTES = 4;

    /** Every block but a page starts with four letters, a version, and whether the chunks are filtered. */
    private static final int PREFIX_BYTES = 6;

    private final HdfBackingStorage file;
    private final int addressBytes;
    private final int chunkBytes;
    private final EntryListener listener;
    private int entryBytes;
    private long pageEntries;

    /** Hears of each chunk that was written. */
    @FunctionalInterface
    interface EntryListener {
        void accept(long entry, long address, int size, BitSet skippedFilters);
    }

    ChunkArrayIndex(HdfBackingStorage file, int chunkBytes, EntryListener listener) {
        this.file = file;
        this.chunkBytes = chunkBytes;
        this.listener = listener;
        addressBytes = file.getSizeOfOffsets();
    }

    /** A fixed array is one data block, whose entries follow it in pages if they are many. */
    void readFixed(long address) {
        ByteBuffer header = block("FAHD", address, 2L + file.getSizeOfLengths() + addressBytes);
        entryBytes = header.get();
        pageEntries = 1L << header.get();
        long count = Utils.readBytesAsUnsignedLong(header, file.getSizeOfLengths());
        long dataBlock = address(header);
        if (dataBlock == Constants.UNDEFINED_ADDRESS) {
            return;
        }
        if (count <= pageEntries) {
            entries(skip(block("FADB", dataBlock, addressBytes + count * entryBytes), addressBytes), 0, count);
        } else {
            long pages = (count + pageEntries - 1) / pageEntries;
            ByteBuffer block = skip(block("FADB", dataBlock, addressBytes + (pages + 7) / 8), addressBytes);
            pages(dataBlock + block.limit(), block.slice(), 0, 0, count);
        }
    }

    /**
     * An extensible array has its first entries in an index block, and the rest in data blocks. Those come in levels,
     * which double the size of a block and the number of blocks in turn. The index block points to the blocks of the
     * first levels, and to a secondary block for each later level.
     */
    void readExtensible(long address) {
        ByteBuffer header = block("EAHD", address, 6L + 6L * file.getSizeOfLengths() + addressBytes);
        entryBytes = header.get();
        int maxBits = header.get();
        int directEntries = Byte.toUnsignedInt(header.get());
        int minEntries = Byte.toUnsignedInt(header.get());
        int minPointers = Byte.toUnsignedInt(header.get());
        pageEntries = 1L << header.get();
        long indexBlock = address(skip(header, 6 * file.getSizeOfLengths()));
        if (indexBlock == Constants.UNDEFINED_ADDRESS) {
            return;
        }
        int levels = 1 + maxBits - Integer.numberOfTrailingZeros(minEntries);
        int directLevels = 2 * Integer.numberOfTrailingZeros(minPointers);
        long pointers = 2L * (minPointers - 1) + levels - directLevels;
        ByteBuffer index = block("EAIB", indexBlock, (1 + pointers) * addressBytes + (long) directEntries * entryBytes);
        entries(skip(index, addressBytes), 0, directEntries);

        // Secondary and data blocks start with the header's address and the number of their first entry.
        int preamble = addressBytes + (maxBits + 7) / 8;
        long first = directEntries;
        for (int level = 0; level < levels; level++) {
            long blocks = 1L << (level / 2);
            long blockEntries = (long) minEntries << ((level + 1) / 2);
            if (level < directLevels) {
                dataBlocks(index, ByteBuffer.allocate(0), preamble, first, blocks, blockEntries);
            } else {
                secondaryBlock(address(index), preamble, first, blocks, blockEntries);
            }
            first += blocks * blockEntries;
        }
    }

    private void secondaryBlock(long address, int preamble, long first, long blocks, long blockEntries) {
        if (address != Constants.UNDEFINED_ADDRESS) {
            long bitmapBytes = blockEntries > pageEntries ? blocks * ((blockEntries / pageEntries + 7) / 8) : 0;
            ByteBuffer block = skip(block("EASB", address, preamble + bitmapBytes + blocks * addressBytes), preamble);
            ByteBuffer bitmap = block.slice();
            dataBlocks(skip(block, (int) bitmapBytes), bitmap, preamble, first, blocks, blockEntries);
        }
    }

    private void dataBlocks(
            ByteBuffer pointers, ByteBuffer bitmap, int preamble, long first, long blocks, long blockEntries) {
        for (long i = 0; i < blocks; i++) {
            long address = address(pointers);
            long start = first + i * blockEntries;
            if (address == Constants.UNDEFINED_ADDRESS) {
                continue;
            }
            if (blockEntries > pageEntries) {
                long firstPage = address + block("EADB", address, preamble).limit();
                pages(firstPage, bitmap, i * (blockEntries / pageEntries), start, blockEntries);
            } else {
                entries(
                        skip(block("EADB", address, preamble + blockEntries * entryBytes), preamble),
                        start,
                        blockEntries);
            }
        }
    }

    /** Reads the pages that a bitmap, highest bit first, marks as written. */
    private void pages(long address, ByteBuffer bitmap, long firstBit, long first, long count) {
        for (long page = 0; page * pageEntries < count; page++) {
            long bit = firstBit + page;
            if ((bitmap.get(Math.toIntExact(bit / 8)) & (0x80 >> (bit % 8))) != 0) {
                long length = Math.min(pageEntries, count - page * pageEntries);
                long start = address + page * (pageEntries * entryBytes + CHECKSUM_BYTES);
                entries(checked(start, length * entryBytes), first + page * pageEntries, length);
            }
        }
    }

    /** An entry is a chunk's address and, if chunks are filtered, its size and the filters that it skipped. */
    private void entries(ByteBuffer bytes, long first, long count) {
        for (long entry = first; entry < first + count; entry++) {
            long address = address(bytes);
            int size = chunkBytes;
            BitSet skipped = new BitSet(0);
            if (entryBytes > addressBytes) {
                size = Utils.readBytesAsUnsignedInt(bytes, entryBytes - addressBytes - FILTER_MASK_BYTES);
                skipped = BitSet.valueOf(new long[] {Integer.toUnsignedLong(bytes.getInt())});
            }
            if (address != Constants.UNDEFINED_ADDRESS) {
                listener.accept(entry, address, size, skipped);
            }
        }
    }

    /** Returns a block, at the first byte after its prefix. The length is that between the prefix and the checksum. */
    private ByteBuffer block(String signature, long address, long length) {
        ByteBuffer block = checked(address, PREFIX_BYTES + length);
        if (!ArrayFile.latin1(block.slice(0, 5)).equals(signature + "\0")) {
            throw new HdfException("the index of chunks lacks its block " + signature);
        }
        return skip(block, PREFIX_BYTES);
    }

    private ByteBuffer checked(long address, long length) {
        Progress.checkInterrupt();
        if (length < 0 || length > file.size()) {
            throw new HdfException("the index of chunks does not fit in the file");
        }
        ByteBuffer bytes = file.readBufferFromAddress(address, Math.toIntExact(length + CHECKSUM_BYTES));
        ChecksumUtils.validateChecksum(bytes);
        return bytes.clear();
    }

    private long address(ByteBuffer bytes) {
        return Utils.readBytesAsUnsignedLong(bytes, addressBytes);
    }

    private static ByteBuffer skip(ByteBuffer bytes, int count) {
        return bytes.position(bytes.position() + count);
    }
}
