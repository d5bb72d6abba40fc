package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawArray;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;

/** A NumPy array that is read in place, through the system's file cache and not the heap. */
final class MappedArray implements RawArray {
    /** Regions of 2^30 bytes: a buffer cannot hold much more, and no value straddles two. */
    private static final int REGION_BITS = 30;

    private final NpyHeader header;
    private final ElementType type;
    private final ByteBuffer[] regions;

    /** Maps the values, which start at a byte of the file. The file may then be closed. */
    MappedArray(NpyHeader header, FileChannel file, long start) throws IOException {
        this.header = header;
        type = header.type();
        long bytes = header.dataBytes();
        requireComplete(header, file.size() - start);
        regions = new ByteBuffer[(int) (bytes >> REGION_BITS) + 1];
        for (int i = 0; i < regions.length; i++) {
            long from = (long) i << REGION_BITS;
            regions[i] = file.map(FileChannel.MapMode.READ_ONLY, start + from, Math.min(1 << REGION_BITS, bytes - from))
                    .order(header.order());
        }
    }

    static void requireComplete(NpyHeader header, long held) {
        if (header.dataBytes() > held) {
            throw new DataException("its header claims the shape " + header.shape() + ", which takes "
                    + Wording.count(header.dataBytes(), "byte") + ", but it holds " + Wording.count(held, "byte")
                    + ": it was cut short, or is damaged");
        }
    }

    @Override
    public String name() {
        return "";
    }

    @Override
    public List<Long> shape() {
        return header.shape();
    }

    @Override
    public boolean isColumnMajor() {
        return header.columnMajor();
    }

    @Override
    public boolean isComplex() {
        return type.isComplex();
    }

    @Override
    public double real(long index) {
        return read(index * type.size());
    }

    @Override
    public double imag(long index) {
        return type.isComplex() ? read(index * type.size() + type.size() / 2) : 0;
    }

    private double read(long at) {
        return type.read(regions[(int) (at >> REGION_BITS)], (int) (at & ((1 << REGION_BITS) - 1)));
    }
}
