package dev.koopman.io.array;

import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Matrix;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** Matrices as NumPy arrays in streams, bit for bit. */
public final class NpyMatrices {
    private static final int BUFFER_BYTES = 1 << 16;

    private NpyMatrices() {}

    /** Returns the bytes that {@link #write} writes. */
    public static long size(Matrix matrix) {
        return NpyHeader.WRITTEN_LENGTH + (matrix.isComplex() ? 16L : 8L) * matrix.rows() * matrix.columns();
    }

    public static void write(Matrix matrix, OutputStream out) throws IOException {
        out.write(NpyHeader.of(matrix.rows(), matrix.columns(), matrix.isComplex(), true));
        ByteBuffer buffer =
                ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, size(matrix))).order(ByteOrder.LITTLE_ENDIAN);
        for (int column = 0; column < matrix.columns(); column++) {
            for (int row = 0; row < matrix.rows(); row++) {
                if (!buffer.hasRemaining()) {
                    out.write(buffer.array());
                    buffer.clear();
                }
                buffer.putDouble(matrix.get(row, column));
                if (matrix.isComplex()) {
                    buffer.putDouble(matrix.imag(row, column));
                }
            }
        }
        out.write(buffer.array(), 0, buffer.position());
    }

    /**
     * Reads an array of two axes. It allocates as the values arrive, so a header that lies costs nothing.
     *
     * @param claim hears the bytes that the matrix will take before any are read, and may refuse them
     */
    public static Matrix read(InputStream in, LongConsumer claim) throws IOException {
        NpyHeader header = NpyHeader.read(in);
        ElementType type = header.type();
        if (header.shape().size() != 2 || header.shape().stream().anyMatch(axis -> axis > Integer.MAX_VALUE)) {
            throw new DataException("its shape " + header.shape() + " is not that of a matrix");
        }
        int rows = Math.toIntExact(header.shape().get(0));
        int columns = Math.toIntExact(header.shape().get(1));
        long count = (long) rows * columns;
        claim.accept(Math.min(count, 1L << 50) * (type.isComplex() ? 16 : 8));
        if (count > Integer.MAX_VALUE - 16) {
            throw new DataException("its shape " + header.shape() + " is too large for a matrix");
        }
        double[] real = {};
        double[] imag = {};
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, count * type.size()))
                .order(header.order());
        for (int done = 0; done < count; ) {
            int length = (int) Math.min(count - done, BUFFER_BYTES / type.size());
            if (in.readNBytes(buffer.array(), 0, length * type.size()) < length * type.size()) {
                throw new EOFException();
            }
            if (done + length > real.length) {
                real = Arrays.copyOf(real, (int) Math.min(count, 8L * (done + length)));
                imag = type.isComplex() ? Arrays.copyOf(imag, real.length) : imag;
            }
            for (int k = 0; k < length; k++, done++) {
                real[done] = type.read(buffer, k * type.size(), buffer.order());
                if (type.isComplex()) {
                    imag[done] = type.read(buffer, k * type.size() + type.size() / 2, buffer.order());
                }
            }
        }
        return header.columnMajor() || count == 0
                ? Matrix.wrap(rows, columns, real, type.isComplex() ? imag : null)
                : Matrix.wrap(/* rows= */ columns, /* columns= */ rows, real, type.isComplex() ? imag : null)
                        .transpose();
    }
}
