package dev.koopman.io.array;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawArray;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The header of a matrix in a MATLAB 4 file, after chapter 1 of MathWorks' "MAT-File Format". The file is such matrices
 * one after another. Each has five integers, its name, its real parts by columns, and then any imaginary parts.
 *
 * @param numeric whether it is a full matrix of numbers, and not text or a sparse matrix
 * @param length the bytes before the values
 */
record Mat4Header(
        String name,
        ElementType type,
        ByteOrder order,
        boolean numeric,
        long rows,
        long columns,
        boolean complex,
        int length) {
    private static final int INTEGER_BYTES = 5 * Integer.BYTES;

    /** MATLAB allows names of 63 characters, but other writers put whole paths there. */
    private static final int MAX_NAME_BYTES = 1024;

    /** Each matrix takes some 300 bytes of heap. */
    private static final int MAX_MATRICES = 1_000_000;

    /** The types, by the tens of the first integer. */
    private static final List<ElementType> TYPES =
            List.of(ElementType.F8, ElementType.F4, ElementType.I4, ElementType.I2, ElementType.U2, ElementType.U1);

    /** Returns the header that some bytes start with. The format has no signature, so every field must make sense. */
    static Optional<Mat4Header> of(ByteBuffer start) {
        if (start.remaining() < INTEGER_BYTES) {
            return Optional.empty();
        }
        // The thousands of the first integer give the byte order, which that integer has itself.
        ByteBuffer bytes = start.slice().order(ByteOrder.BIG_ENDIAN);
        boolean big = bytes.getInt(0) / 1000 == 1;
        bytes.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int code = bytes.getInt() - (big ? 1000 : 0);
        int rows = bytes.getInt();
        int columns = bytes.getInt();
        int complex = bytes.getInt();
        int nameBytes = bytes.getInt();
        boolean sound = code >= 0
                && code / 10 < TYPES.size()
                && code % 10 <= 2
                && rows >= 0
                && columns >= 0
                && (complex == 0 || complex == 1)
                && nameBytes >= 2
                && nameBytes <= Math.min(MAX_NAME_BYTES, bytes.remaining());
        String name = sound ? ArrayFile.latin1(bytes.slice(INTEGER_BYTES, nameBytes)) : "";
        if (name.indexOf('\0') < 1) {
            return Optional.empty();
        }
        return Optional.of(new Mat4Header(
                name.substring(0, name.indexOf('\0')),
                TYPES.get(code / 10),
                bytes.order(),
                code % 10 == 0,
                rows,
                columns,
                complex == 1,
                INTEGER_BYTES + nameBytes));
    }

    static Optional<Mat4Header> at(FileBytes file, long start) {
        return of(file.slice(start, INTEGER_BYTES + MAX_NAME_BYTES));
    }

    /** Returns the full numeric matrices of a file. */
    static List<RawArray> arrays(FileBytes file) {
        List<RawArray> arrays = new ArrayList<>();
        for (long start = 0; start < file.size(); ) {
            Progress.checkInterrupt();
            Mat4Header header = at(file, start).orElse(null);
            if (header == null) {
                throw new DataException("no matrix starts at its byte " + start + ": it was cut short, or is damaged");
            }
            if (arrays.size() == MAX_MATRICES) {
                throw new DataException("it holds more than 1,000,000 matrices, which is the limit");
            }
            start += header.length;
            double bytes =
                    (double) header.rows * (double) header.columns * header.type.size() * (header.complex ? 2 : 1);
            file.requireWithin(header.name, (double) start, bytes);
            if (header.numeric) {
                arrays.add(header.array(file.elements(start, header.type.size())));
            }
            start += (long) bytes;
        }
        return arrays;
    }

    private StoredArray array(Storage storage) {
        return new StoredArray(
                name,
                MatFormat.squeezed(List.of(rows, columns)),
                true,
                new StoredNumber(type, order, 0),
                complex ? new StoredNumber(type, order, rows * columns * type.size()) : null,
                () -> storage);
    }
}
