package dev.koopman.api.matrix;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Holds rows as they are, being their own factor, until they outnumber the columns; then a backend reduces them. */
final class HoldingReducer implements RowReducer {
    private final Supplier<RowReducer> newKernel;
    private final int columns;
    private final boolean complex;
    private final List<Matrix> held = new ArrayList<>();
    private int heldRows;
    private @Nullable RowReducer kernel;
    private boolean closed;

    HoldingReducer(Supplier<RowReducer> newKernel, int columns, boolean complex) {
        if (columns < 0) {
            throw new DataException("rows cannot have " + columns + " columns");
        }
        this.newKernel = newKernel;
        this.columns = columns;
        this.complex = complex;
    }

    @Override
    public void add(double[][] arrays, int rows) {
        requireOpen();
        if (arrays.length != planes() * columns) {
            throw new DataException("the reducer takes " + planes() * columns + " arrays, not " + arrays.length);
        }
        for (double[] array : arrays) {
            if (rows < 0 || array.length < rows) {
                throw new DataException("an array of " + array.length + " values does not hold " + rows + " rows");
            }
        }
        if (rows == 0 || columns == 0) {
            return;
        }
        if (canHold(rows)) {
            hold(withMemory(
                    heldRows + rows,
                    held.isEmpty() ? 1 : 2,
                    () -> Matrix.wrap(
                            rows, columns, pack(arrays, 0, rows), complex ? pack(arrays, columns, rows) : null)));
        } else {
            kernel().add(arrays, rows);
        }
    }

    @Override
    public void add(Matrix rows) {
        requireOpen();
        if (rows.columns() != columns || (rows.isComplex() && !complex)) {
            throw new DataException(
                    "a " + (rows.isComplex() ? "complex " : "") + rows.shape() + " matrix does not fit a reducer of "
                            + Wording.count(columns, complex ? "column" : "real column"));
        }
        if (rows.rows() == 0 || columns == 0) {
            return;
        }
        if (canHold(rows.rows())) {
            hold(withMemory(heldRows + rows.rows(), held.isEmpty() ? 1 : 2, () -> complex ? rows.toComplex() : rows));
        } else {
            kernel().add(complex ? rows.toComplex() : rows);
        }
    }

    @Override
    public Matrix factor() {
        requireOpen();
        Matrix factor = kernel == null ? stacked() : withMemory(columns, 2, kernel::factor);
        LinearAlgebra.requireFinite(factor);
        return factor;
    }

    @Override
    public void close() {
        closed = true;
        held.clear();
        if (kernel != null) {
            kernel.close();
            kernel = null;
        }
    }

    /** Returns a new kernel once it has taken all these rows. If it is interrupted, the caller still has them. */
    static RowReducer kernelWith(List<Matrix> rows, RowReducer kernel) {
        try {
            rows.forEach(kernel::add);
            return kernel;
        } catch (RuntimeException failure) {
            kernel.close();
            throw failure;
        }
    }

    private boolean canHold(int rows) {
        return kernel == null && rows <= columns - heldRows;
    }

    private void hold(Matrix rows) {
        held.add(rows);
        heldRows += rows.rows();
    }

    private RowReducer kernel() {
        return kernel != null ? kernel : withMemory(columns, 2, this::startKernel);
    }

    private RowReducer startKernel() {
        kernel = kernelWith(held, newKernel.get());
        held.clear();
        return kernel;
    }

    private double[] pack(double[][] arrays, int first, int rows) {
        double[] plane = new double[rows * columns];
        for (int j = 0; j < columns; j++) {
            System.arraycopy(arrays[first + j], 0, plane, j * rows, rows);
        }
        return plane;
    }

    private Matrix stacked() {
        if (held.size() != 1) {
            Matrix all = withMemory(
                    heldRows,
                    2,
                    () -> Matrix.wrap(
                            heldRows, columns, stack(Matrix::realPart), complex ? stack(Matrix::imagPart) : null));
            held.clear();
            held.add(all);
        }
        return held.get(0);
    }

    private double[] stack(UnaryOperator<Matrix> part) {
        List<Matrix> parts = held.stream().map(part).toList();
        double[] plane = new double[heldRows * columns];
        int offset = 0;
        for (int j = 0; j < columns; j++) {
            for (Matrix rows : parts) {
                rows.copyColumn(j, 0, rows.rows(), plane, offset);
                offset += rows.rows();
            }
        }
        return plane;
    }

    /** Runs a step that needs this many copies of this many rows, or says that they do not fit. */
    private <T> T withMemory(int rows, int copies, Supplier<T> step) {
        double bytes = (double) Double.BYTES * planes() * copies * rows * columns;
        if (bytes > Runtime.getRuntime().maxMemory()) {
            throw tooLarge(rows, bytes);
        }
        Matrix.size(rows, columns);
        try {
            return step.get();
        } catch (OutOfMemoryError full) {
            throw tooLarge(rows, bytes);
        }
    }

    private DataException tooLarge(int rows, double bytes) {
        return new DataException(String.format(
                Locale.ROOT,
                "a summary of %s and %s needs %,.0f MB, which with the rest of the work passes the JVM's limit of"
                        + " %,d MB. Use fewer features, or raise the limit with -Xmx.",
                Wording.count(rows, "row"),
                Wording.count(columns, "column"),
                bytes / (1 << 20),
                Runtime.getRuntime().maxMemory() >> 20));
    }

    private int planes() {
        return complex ? 2 : 1;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the reducer is closed");
        }
    }
}
