package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import dev.koopman.api.format.RawFile;
import dev.koopman.io.library.LibraryCalls;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** A full numeric or logical array of a MATLAB 5 file. A struct's field is named {@code struct/field}. */
record Mat5Array(String name, Matrix matrix) implements RawArray {
    static RawFile open(Path file) {
        List<RawArray> arrays = new ArrayList<>();
        return LibraryCalls.call("the MATLAB format", () -> {
            try (Source source = Sources.openStreamingFile(file.toFile())) {
                MatFile content = Mat5.newReader(source)
                        .setBufferAllocator(new BoundedAllocator())
                        .disableSubsystemProcessing()
                        .readMat();
                content.getEntries().forEach(entry -> collect(entry.getName(), entry.getValue(), arrays));
            }
            if (arrays.isEmpty()) {
                throw new DataException(
                        "it holds no full array of numbers. In MATLAB, convert with table2array, cell2mat or full");
            }
            return new ArrayFile(arrays);
        });
    }

    private static void collect(String name, Array value, List<RawArray> arrays) {
        if (value instanceof Matrix matrix && !(value instanceof Sparse) && !name.isEmpty()) {
            arrays.add(new Mat5Array(name, matrix));
        } else if (value instanceof Struct struct && value.getNumElements() == 1) {
            struct.getFieldNames().forEach(field -> collect(name + "/" + field, struct.get(field), arrays));
        }
    }

    @Override
    public List<Long> shape() {
        return MatFormat.squeezed(
                Arrays.stream(matrix.getDimensions()).asLongStream().boxed().toList());
    }

    @Override
    public boolean isColumnMajor() {
        return true;
    }

    @Override
    public boolean isComplex() {
        return matrix.isComplex();
    }

    @Override
    public double real(long index) {
        return isUnsigned64() ? ElementType.unsignedValue(matrix.getLong((int) index)) : matrix.getDouble((int) index);
    }

    @Override
    public double imag(long index) {
        if (!matrix.isComplex()) {
            return 0;
        }
        return isUnsigned64()
                ? ElementType.unsignedValue(matrix.getImaginaryLong((int) index))
                : matrix.getImaginaryDouble((int) index);
    }

    /** The library reads this one type as signed. */
    private boolean isUnsigned64() {
        return matrix.getType() == MatlabType.UInt64;
    }

    /** Refuses a file whose arrays claim more than the heap holds, before they are allocated. */
    private static final class BoundedAllocator implements BufferAllocator {
        private long total;

        @Override
        public ByteBuffer allocate(int bytes) {
            total += bytes;
            LibraryCalls.requireHeap((double) total);
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
