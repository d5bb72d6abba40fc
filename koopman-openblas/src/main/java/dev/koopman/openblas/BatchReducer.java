package dev.koopman.openblas;

import static dev.koopman.openblas.Lapack.BY_COLUMNS;

import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas;

/**
 * Gathers rows into a batch, and replaces R with the triangular factor of [R; batch] by tpqrt. It keeps to one core,
 * because a fit runs a reducer on each.
 */
final class BatchReducer implements RowReducer {
    /** Enough for the products to run at full speed. A power of two would put all columns in the same cache sets. */
    private static final int BATCH_ROWS = 520;

    private final NativeMatrix r;
    private final NativeMatrix batch;
    private final NativeMatrix blocks;
    private final NativeMatrix scratch;
    private int filled;

    BatchReducer(int columns, boolean complex) {
        // Reflections within a panel are slow, so few columns take narrow panels.
        int panel = Math.min(columns, Math.max(4, Math.min(Lapack.PANEL, columns / 64 * 4)));
        r = new NativeMatrix(columns, columns, complex);
        batch = new NativeMatrix(BATCH_ROWS, columns, complex);
        blocks = new NativeMatrix(panel, columns, complex);
        scratch = new NativeMatrix(panel, columns, complex);
    }

    private interface Source {
        /** Copies some of its rows to the end of the batch. */
        void copy(int from, int count);
    }

    @Override
    public void add(double[][] arrays, int rows) {
        int imagOffset = r.complex ? r.columns : 0;
        gather(rows, (from, count) -> {
            for (int j = 0; j < r.columns; j++) {
                batch.put(filled, j, arrays[j], arrays[imagOffset + j], from, count);
            }
        });
    }

    @Override
    public void add(Matrix rows) {
        gather(rows.rows(), (from, count) -> batch.putRows(filled, rows, from, count));
    }

    @Override
    public Matrix factor() {
        if (filled > 0) {
            reduceBatch();
        }
        return r.upperTriangle();
    }

    @Override
    public void close() {
        r.close();
        batch.close();
        blocks.close();
        scratch.close();
    }

    private void gather(int rows, Source source) {
        int from = 0;
        while (from < rows) {
            int count = Math.min(rows - from, BATCH_ROWS - filled);
            source.copy(from, count);
            from += count;
            filled += count;
            if (filled == BATCH_ROWS) {
                reduceBatch();
            }
        }
    }

    private void reduceBatch() {
        int m = filled;
        int n = r.columns;
        int panel = blocks.rows;
        DoublePointer b = batch.data;
        DoublePointer t = blocks.data;
        DoublePointer w = scratch.data;
        int status = Cores.runOnOne(() -> r.complex
                ? openblas.LAPACKE_ztpqrt_work(BY_COLUMNS, m, n, 0, panel, r.data, n, b, BATCH_ROWS, t, panel, w)
                : openblas.LAPACKE_dtpqrt_work(BY_COLUMNS, m, n, 0, panel, r.data, n, b, BATCH_ROWS, t, panel, w));
        Lapack.check(status, "the reduction of rows");
        filled = 0;
    }
}
