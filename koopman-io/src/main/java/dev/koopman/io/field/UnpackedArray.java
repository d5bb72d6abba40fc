package dev.koopman.io.field;

import dev.koopman.api.format.RawArray;
import dev.koopman.io.array.ArrayFacts;
import dev.koopman.io.array.StoredArray;
import dev.koopman.io.store.ColumnStore;
import dev.koopman.io.store.ScratchSpace;
import java.util.List;

/** A copy of an array in scratch space, which can be read in any order. */
record UnpackedArray(String name, List<Long> shape, boolean isColumnMajor, boolean isComplex, ColumnStore values)
        implements RawArray {
    /** Returns the array itself, unless it is packed and too large to stay on the heap beside a fit. */
    static RawArray of(RawArray array, ScratchSpace scratch) {
        long size = (long) ArrayFacts.size(array);
        if (size * Double.BYTES < Runtime.getRuntime().maxMemory() / 4
                || !(array instanceof StoredArray stored && stored.isPacked())) {
            return array;
        }
        double[][] batch = new double[array.isComplex() ? 2 : 1][ColumnStore.batchSize(2)];
        ColumnStore values = new ColumnStore(scratch, batch.length);
        for (long start = 0; start < size; start += batch[0].length) {
            int count = (int) Math.min(batch[0].length, size - start);
            for (int plane = 0; plane < batch.length; plane++) {
                for (int k = 0; k < count; k++) {
                    batch[plane][k] = plane == 0 ? array.real(start + k) : array.imag(start + k);
                }
            }
            values.append(batch, count);
        }
        return new UnpackedArray(array.name(), array.shape(), array.isColumnMajor(), array.isComplex(), values);
    }

    @Override
    public double real(long index) {
        return values.get(0, index);
    }

    @Override
    public double imag(long index) {
        return isComplex ? values.get(1, index) : 0;
    }
}
