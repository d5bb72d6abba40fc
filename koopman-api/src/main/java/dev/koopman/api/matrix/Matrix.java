package dev.koopman.api.matrix;

import dev.koopman.api.error.DataException;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An immutable dense matrix, stored column after column. A complex one has an imaginary plane beside the real one;
 * operations mix the two kinds freely. Indices count from 0. Shapes that do not match raise {@link DataException}.
 */
public final class Matrix {
    private final int rows;
    private final int columns;
    private final double[] real;
    private final double @Nullable [] imag;

    private Matrix(int rows, int columns, double[] real, double @Nullable [] imag) {
        if (real.length != size(rows, columns) || (imag != null && imag.length != real.length)) {
            throw new DataException("a " + rows + " × " + columns + " matrix cannot hold " + real.length + " values");
        }
        this.rows = rows;
        this.columns = columns;
        this.real = real;
        this.imag = imag;
    }

    /** The entry of a real matrix at a place. */
    @FunctionalInterface
    public interface RealEntries {
        /** Returns the entry; both indices count from 0. */
        double at(int row, int column);
    }

    /** The entry of a complex matrix at a place. */
    @FunctionalInterface
    public interface ComplexEntries {
        /** Returns the entry; both indices count from 0. */
        Complex at(int row, int column);
    }

    /** Copies {@code values[row][column]}. */
    public static Matrix of(double[][] values) {
        int columns = values.length == 0 ? 0 : values[0].length;
        for (int i = 0; i < values.length; i++) {
            if (values[i].length != columns) {
                throw new DataException(
                        "row " + (i + 1) + " has " + values[i].length + " values, but the first has " + columns);
            }
        }
        return of(values.length, columns, (i, j) -> values[i][j]);
    }

    /** Returns the real matrix with these entries. */
    public static Matrix of(int rows, int columns, RealEntries entries) {
        double[] real = new double[size(rows, columns)];
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                real[j * rows + i] = entries.at(i, j);
            }
        }
        return wrap(rows, columns, real);
    }

    /** Returns the complex matrix with these entries. */
    public static Matrix ofComplex(int rows, int columns, ComplexEntries entries) {
        double[] real = new double[size(rows, columns)];
        double[] imag = new double[real.length];
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                Complex entry = entries.at(i, j);
                real[j * rows + i] = entry.real();
                imag[j * rows + i] = entry.imag();
            }
        }
        return wrap(rows, columns, real, imag);
    }

    /** Returns real + i · imag, from two real matrices of one shape. */
    public static Matrix ofComplex(Matrix real, Matrix imag) {
        real.requireShapeOf(imag);
        if (real.isComplex() || imag.isComplex()) {
            throw new DataException("the two parts of a complex matrix must be real");
        }
        return wrap(real.rows, real.columns, real.real, imag.real);
    }

    /** Takes over a column-major array without copying it. The caller must not change it afterwards. */
    public static Matrix wrap(int rows, int columns, double[] real) {
        return new Matrix(rows, columns, real, null);
    }

    /** Takes over column-major planes without copying them; a null {@code imag} makes the matrix real. */
    public static Matrix wrap(int rows, int columns, double[] real, double @Nullable [] imag) {
        return new Matrix(rows, columns, real, imag);
    }

    /** Returns a matrix of one row. */
    public static Matrix rowOf(double... values) {
        return wrap(1, values.length, values.clone());
    }

    /** Returns a matrix of one column. */
    public static Matrix columnOf(double... values) {
        return wrap(values.length, 1, values.clone());
    }

    /** Returns a matrix of zeros. */
    public static Matrix zeros(int rows, int columns) {
        return wrap(rows, columns, new double[size(rows, columns)]);
    }

    /** Returns the identity matrix. */
    public static Matrix identity(int size) {
        return of(size, size, (i, j) -> i == j ? 1 : 0);
    }

    /** Returns the square matrix with this diagonal. */
    public static Matrix diagonal(double... values) {
        return of(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
    }

    /** Returns the number of rows. */
    public int rows() {
        return rows;
    }

    /** Returns the number of columns. */
    public int columns() {
        return columns;
    }

    /** Returns whether there is an imaginary plane, even one of zeros. */
    public boolean isComplex() {
        return imag != null;
    }

    /** Returns an entry, or the real part of a complex one. */
    public double get(int row, int column) {
        return real[index(row, column)];
    }

    /** Returns the imaginary part of an entry. */
    public double imag(int row, int column) {
        int index = index(row, column);
        return imag == null ? 0 : imag[index];
    }

    /** Returns an entry as a complex number. */
    public Complex entry(int row, int column) {
        return new Complex(get(row, column), imag(row, column));
    }

    /** Returns the real plane, without copying. */
    public Matrix realPart() {
        return imag == null ? this : wrap(rows, columns, real);
    }

    /** Returns the imaginary plane as a real matrix: zeros for a real matrix. */
    public Matrix imagPart() {
        return imag == null ? zeros(rows, columns) : wrap(rows, columns, imag);
    }

    /** Returns this matrix with an imaginary plane. */
    public Matrix toComplex() {
        return isComplex() ? this : ofComplex(this, imagPart());
    }

    /**
     * Returns a copy of a row.
     *
     * @throws DataException if the matrix is complex: take its {@link #realPart()} or {@link #imagPart()} first
     */
    public double[] row(int row) {
        requireReal();
        double[] values = new double[columns];
        Arrays.setAll(values, column -> get(row, column));
        return values;
    }

    /**
     * Returns a copy of a column.
     *
     * @throws DataException if the matrix is complex
     */
    public double[] column(int column) {
        requireReal();
        double[] values = new double[rows];
        copyColumn(column, 0, rows, values, 0);
        return values;
    }

    /** Copies the real parts of {@code count} rows of a column, starting at row {@code from}, to {@code target}. */
    public void copyColumn(int column, int from, int count, double[] target, int offset) {
        Objects.checkFromIndexSize(from, count, rows);
        System.arraycopy(real, Objects.checkIndex(column, columns) * rows + from, target, offset, count);
    }

    /**
     * Returns a copy, as {@code [row][column]}.
     *
     * @throws DataException if the matrix is complex
     */
    public double[][] toArray() {
        double[][] values = new double[rows][];
        Arrays.setAll(values, this::row);
        return values;
    }

    /** Returns a copy of the real parts, column after column. */
    public double[] toColumnMajor() {
        return real.clone();
    }

    /** Returns a read-only view of the real parts, column after column. */
    public DoubleBuffer asBuffer() {
        return DoubleBuffer.wrap(real).asReadOnlyBuffer();
    }

    /** Returns the rows in [from, to). */
    public Matrix rowRange(int from, int to) {
        Objects.checkFromToIndex(from, to, rows);
        int count = to - from;
        return count == rows
                ? this
                : mapPlanes(count, columns, plane -> {
                    double[] result = new double[count * columns];
                    for (int j = 0; j < columns; j++) {
                        System.arraycopy(plane, j * rows + from, result, j * count, count);
                    }
                    return result;
                });
    }

    /** Returns the columns in [from, to). */
    public Matrix columnRange(int from, int to) {
        Objects.checkFromToIndex(from, to, columns);
        return to - from == columns
                ? this
                : mapPlanes(rows, to - from, plane -> Arrays.copyOfRange(plane, from * rows, to * rows));
    }

    /** Returns these rows, in this order. */
    public Matrix selectRows(int... chosen) {
        return mapPlanes(chosen.length, columns, plane -> {
            double[] result = new double[size(chosen.length, columns)];
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < chosen.length; i++) {
                    result[j * chosen.length + i] = plane[j * rows + Objects.checkIndex(chosen[i], rows)];
                }
            }
            return result;
        });
    }

    /** Returns these columns, in this order. */
    public Matrix selectColumns(int... chosen) {
        return mapPlanes(
                rows, chosen.length, plane -> of(rows, chosen.length, (i, j) -> plane[index(i, chosen[j])]).real);
    }

    /** Returns [this, right]. */
    public Matrix beside(Matrix right) {
        if (rows != right.rows) {
            throw new DataException("a " + shape() + " and a " + right.shape() + " matrix cannot stand side by side");
        }
        return right.columns == 0 && !right.isComplex()
                ? this
                : combinePlanes(right, rows, columns + right.columns, (a, b) -> {
                    double[] result = Arrays.copyOf(a, size(rows, columns + right.columns));
                    System.arraycopy(b, 0, result, a.length, b.length);
                    return result;
                });
    }

    /** Returns [this; lower]. */
    public Matrix above(Matrix lower) {
        if (columns != lower.columns) {
            throw new DataException("a " + shape() + " and a " + lower.shape() + " matrix cannot be stacked");
        }
        int total = rows + lower.rows;
        return combinePlanes(lower, total, columns, (a, b) -> {
            double[] result = new double[size(total, columns)];
            for (int j = 0; j < columns; j++) {
                System.arraycopy(a, j * rows, result, j * total, rows);
                System.arraycopy(b, j * lower.rows, result, j * total + rows, lower.rows);
            }
            return result;
        });
    }

    /** Returns the transpose, without conjugating. */
    public Matrix transpose() {
        return mapPlanes(columns, rows, plane -> {
            double[] result = new double[plane.length];
            // Bands of columns keep both the reads and the writes within a few cache lines.
            for (int band = 0; band < columns; band += 16) {
                int end = Math.min(columns, band + 16);
                for (int i = 0; i < rows; i++) {
                    for (int j = band; j < end; j++) {
                        result[i * columns + j] = plane[j * rows + i];
                    }
                }
            }
            return result;
        });
    }

    /** Returns the complex conjugate. */
    public Matrix conjugate() {
        return isComplex() ? ofComplex(realPart(), imagPart().times(-1)) : this;
    }

    /** Returns the conjugate transpose. */
    public Matrix adjoint() {
        return transpose().conjugate();
    }

    /** Returns the sum. */
    public Matrix plus(Matrix other) {
        return plusMultiple(1, other);
    }

    /** Returns the difference. */
    public Matrix minus(Matrix other) {
        return plusMultiple(-1, other);
    }

    /** Returns the matrix product, computed by {@link LinearAlgebra#standard()}. */
    public Matrix times(Matrix other) {
        return LinearAlgebra.standard().multiply(this, other);
    }

    /** Returns the product with a number. */
    public Matrix times(double factor) {
        return scaled((i, j) -> factor);
    }

    /** Returns the product with a complex number. */
    public Matrix times(Complex factor) {
        return factor.imag() == 0
                ? times(factor.real())
                : ofComplex(rows, columns, (i, j) -> entry(i, j).times(factor));
    }

    /** Returns diag(factors) · this. */
    public Matrix scaleRows(double... factors) {
        requireLength(factors, rows);
        return scaled((i, j) -> factors[i]);
    }

    /** Returns this · diag(factors). */
    public Matrix scaleColumns(double... factors) {
        requireLength(factors, columns);
        return scaled((i, j) -> factors[j]);
    }

    /** Returns the Frobenius norm. */
    public double norm() {
        return normOf(0, real.length);
    }

    /** Returns the Euclidean norm of each column. */
    public double[] columnNorms() {
        double[] norms = new double[columns];
        Arrays.setAll(norms, j -> normOf(j * rows, (j + 1) * rows));
        return norms;
    }

    /** Returns whether no entry is infinite or NaN. */
    public boolean isFinite() {
        return allFinite(real) && (imag == null || allFinite(imag));
    }

    /**
     * Returns powers of two d that balance a square matrix: in diag(d)⁻¹ A diag(d), which has the same eigenvalues,
     * each row has about the norm of its column.
     */
    public double[] balancingFactors() {
        return Balancing.factors(this);
    }

    /** Returns the shape as text, such as "3 × 2". */
    public String shape() {
        return rows + " × " + columns;
    }

    /** Two matrices are equal when their shapes, kinds and bits are. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix that
                && rows == that.rows
                && columns == that.columns
                && Arrays.equals(real, that.real)
                && Arrays.equals(imag, that.imag);
    }

    @Override
    public int hashCode() {
        return Objects.hash(rows, Arrays.hashCode(real), Arrays.hashCode(imag));
    }

    /** Returns the shape and the upper left corner. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(shape());
        for (int i = 0; i < Math.min(rows, 12); i++) {
            text.append('\n');
            for (int j = 0; j < Math.min(columns, 8); j++) {
                text.append(String.format(Locale.ROOT, "%13.5g", get(i, j)));
                text.append(isComplex() ? String.format(Locale.ROOT, "%+.5gi", imag(i, j)) : "");
            }
            text.append(columns > 8 ? " …" : "");
        }
        return text.append(rows > 12 ? "\n…" : "").toString();
    }

    private double normOf(int from, int to) {
        double norm = scaledNorm(from, to, 1);
        // Squares overflow or vanish beyond about 1e±150; a power of two rescales without rounding.
        if (norm > 0x1p480) {
            return scaledNorm(from, to, 0x1p-600);
        }
        return norm < 0x1p-480 ? scaledNorm(from, to, 0x1p600) : norm;
    }

    private double scaledNorm(int from, int to, double scale) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            double a = real[k] * scale;
            double b = imag == null ? 0 : imag[k] * scale;
            sum += a * a + b * b;
        }
        return Math.sqrt(sum) / scale;
    }

    private Matrix scaled(RealEntries factors) {
        return mapPlanes(rows, columns, plane -> {
            double[] result = new double[plane.length];
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < rows; i++) {
                    result[j * rows + i] = plane[j * rows + i] * factors.at(i, j);
                }
            }
            return result;
        });
    }

    private Matrix plusMultiple(double factor, Matrix other) {
        requireShapeOf(other);
        return combinePlanes(other, rows, columns, (a, b) -> {
            double[] result = new double[a.length];
            for (int k = 0; k < result.length; k++) {
                result[k] = a[k] + factor * b[k];
            }
            return result;
        });
    }

    private Matrix mapPlanes(int newRows, int newColumns, UnaryOperator<double[]> change) {
        return wrap(newRows, newColumns, change.apply(real), imag == null ? null : change.apply(imag));
    }

    private Matrix combinePlanes(
            Matrix other, int newRows, int newColumns, BiFunction<double[], double[], double[]> join) {
        boolean complex = isComplex() || other.isComplex();
        return wrap(
                newRows,
                newColumns,
                join.apply(real, other.real),
                complex ? join.apply(imagPart().real, other.imagPart().real) : null);
    }

    private int index(int row, int column) {
        return Objects.checkIndex(column, columns) * rows + Objects.checkIndex(row, rows);
    }

    private void requireReal() {
        if (isComplex()) {
            throw new DataException("a complex " + shape()
                    + " matrix does not fit an array of doubles: take realPart() or imagPart() first, or each entry()");
        }
    }

    private void requireShapeOf(Matrix other) {
        if (rows != other.rows || columns != other.columns) {
            throw new DataException("the shapes " + shape() + " and " + other.shape() + " differ");
        }
    }

    private void requireLength(double[] factors, int length) {
        if (factors.length != length) {
            throw new DataException(factors.length + " factors do not fit a " + shape() + " matrix");
        }
    }

    private static boolean allFinite(double[] plane) {
        for (double value : plane) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    static int size(int rows, int columns) {
        long size = (long) rows * columns;
        if (rows < 0 || columns < 0 || size > Integer.MAX_VALUE - 8) {
            throw new DataException(
                    "a " + rows + " × " + columns + " matrix is outside the limit of 0 to 2^31 entries");
        }
        return (int) size;
    }
}
