package dev.koopman.openblas;

import static dev.koopman.openblas.Lapack.BY_COLUMNS;
import static dev.koopman.openblas.Lapack.NO;

import dev.koopman.api.matrix.Matrix;
import java.util.function.Function;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas;

/** A = Q R with Q kept as reflections. The panels of geqrt are recursive, so tall matrices run at full speed. */
final class BlockedQr implements AutoCloseable {
    private static final byte LEFT = 'L';

    private final NativeMatrix factors;
    private final NativeMatrix blocks;
    private final int size;
    private final int panel;
    private final double work;

    private BlockedQr(Matrix a) {
        size = Math.min(a.rows(), a.columns());
        panel = Math.min(Lapack.PANEL, size);
        work = Lapack.work(a);
        factors = NativeMatrix.of(a);
        blocks = new NativeMatrix(panel, size, a.isComplex());
    }

    /** Factors a matrix, and reads what is wanted before the memory is freed. */
    static <T> T of(Matrix a, Function<BlockedQr, T> reader) {
        try (BlockedQr qr = new BlockedQr(a)) {
            qr.factor();
            return reader.apply(qr);
        }
    }

    Matrix r() {
        return factors.upperTriangle();
    }

    /** Returns the thin Q times X. */
    Matrix timesQ(Matrix x) {
        int m = factors.rows;
        int n = x.columns();
        try (NativeMatrix product = NativeMatrix.of(x, m, factors.complex);
                NativeMatrix scratch = new NativeMatrix(panel, n, factors.complex)) {
            DoublePointer v = factors.data;
            DoublePointer t = blocks.data;
            DoublePointer c = product.data;
            DoublePointer w = scratch.data;
            int status = Cores.run(
                    work,
                    () -> factors.complex
                            ? openblas.LAPACKE_zgemqrt_work(
                                    BY_COLUMNS, LEFT, NO, m, n, size, panel, v, m, t, panel, c, m, w)
                            : openblas.LAPACKE_dgemqrt_work(
                                    BY_COLUMNS, LEFT, NO, m, n, size, panel, v, m, t, panel, c, m, w));
            Lapack.check(status, "the QR factorisation");
            return product.toMatrix();
        }
    }

    @Override
    public void close() {
        factors.close();
        blocks.close();
    }

    private void factor() {
        int m = factors.rows;
        int n = factors.columns;
        try (NativeMatrix scratch = new NativeMatrix(panel, n, factors.complex)) {
            DoublePointer a = factors.data;
            DoublePointer t = blocks.data;
            int status = Cores.run(
                    work,
                    () -> factors.complex
                            ? openblas.LAPACKE_zgeqrt_work(BY_COLUMNS, m, n, panel, a, m, t, panel, scratch.data)
                            : openblas.LAPACKE_dgeqrt_work(BY_COLUMNS, m, n, panel, a, m, t, panel, scratch.data));
            Lapack.check(status, "the QR factorisation");
        }
    }
}
