package dev.koopman.arrow;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Table;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Spectrum;
import dev.koopman.arrow.format.ArrowSetup;
import dev.koopman.arrow.format.VectorBuilder;
import java.util.List;
import java.util.function.Consumer;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * Results as Arrow vectors. Numbers are float64, and a complex one is a struct of {@code re} and {@code im}. The caller
 * owns each table that is returned, and closes it. A call that fails leaves nothing allocated.
 */
public final class ArrowTables {
    private ArrowTables() {}

    /**
     * Returns a source's rows, such as a prediction or lifted data. The columns are the episode and the time where the
     * schema names them, the state, the inputs, and the weight.
     */
    public static VectorSchemaRoot of(DataSource source, BufferAllocator allocator) {
        SourceChunk chunk = new SourceChunk(source.schema());
        return build(chunk.columns, allocator, table -> gather(source, chunk, table, Long.MAX_VALUE, full -> {}));
    }

    /**
     * Returns a row for each mode, in the spectrum's order. The columns are the complex {@code eigenvalue} and
     * {@code continuousEigenvalue}, and the real {@code growthRate}, {@code frequency} and {@code period}.
     */
    public static VectorSchemaRoot of(Spectrum spectrum, BufferAllocator allocator) {
        List<RawColumn> columns = List.of(
                RawColumn.of("eigenvalue", RawColumn.Type.COMPLEX),
                RawColumn.of("continuousEigenvalue", RawColumn.Type.COMPLEX),
                RawColumn.of("growthRate", RawColumn.Type.REAL),
                RawColumn.of("frequency", RawColumn.Type.REAL),
                RawColumn.of("period", RawColumn.Type.REAL));
        List<List<Complex>> complex = List.of(spectrum.eigenvalues(), spectrum.continuousEigenvalues());
        List<double[]> real = List.of(spectrum.growthRates(), spectrum.frequencies(), spectrum.periods());
        Matrix values = Matrix.ofComplex(
                spectrum.size(),
                columns.size(),
                (mode, column) -> column < complex.size()
                        ? complex.get(column).get(mode)
                        : Complex.of(real.get(column - complex.size())[mode]));
        return of(columns, values, allocator);
    }

    /** Returns a matrix with named columns, such as one of a model's diagnostics, or its modes. */
    public static VectorSchemaRoot of(Table table, BufferAllocator allocator) {
        RawColumn.Type type = table.values().isComplex() ? RawColumn.Type.COMPLEX : RawColumn.Type.REAL;
        return of(table.columns().stream().map(name -> RawColumn.of(name, type)).toList(), table.values(), allocator);
    }

    /**
     * Hands on a source of any size in batches, with the columns of {@link #of(DataSource, BufferAllocator)}. The
     * consumer always gets the same root, whose rows are valid during the call. It is closed at the end.
     *
     * @param rows the number of rows in each batch but the last
     */
    public static void forEachBatch(
            DataSource source, int rows, BufferAllocator allocator, Consumer<VectorSchemaRoot> consumer) {
        if (rows < 1) {
            throw new SpecException("a batch must have at least 1 row, not " + rows);
        }
        ArrowSetup.prepare();
        SourceChunk chunk = new SourceChunk(source.schema());
        try (VectorBuilder batch = new VectorBuilder(chunk.columns, allocator)) {
            gather(source, chunk, batch, rows, consumer);
            if (batch.rows() > 0) {
                consumer.accept(batch.finish());
            }
        }
    }

    private static void gather(
            DataSource source, SourceChunk chunk, VectorBuilder batch, long rows, Consumer<VectorSchemaRoot> full) {
        source.read(block -> {
            for (int from = 0; from < block.rows(); from += chunk.rows()) {
                Progress.checkInterrupt();
                chunk.load(block, from, (int) Math.min(Integer.MAX_VALUE, rows - batch.rows()));
                batch.append(chunk);
                if (batch.rows() == rows) {
                    full.accept(batch.finish());
                    batch.clear();
                }
            }
        });
    }

    private static VectorSchemaRoot of(List<RawColumn> columns, Matrix values, BufferAllocator allocator) {
        return build(columns, allocator, table -> table.append(new MatrixChunk(values.realPart(), values.imagPart())));
    }

    private static VectorSchemaRoot build(
            List<RawColumn> columns, BufferAllocator allocator, Consumer<VectorBuilder> filling) {
        ArrowSetup.prepare();
        VectorBuilder table = new VectorBuilder(columns, allocator);
        try {
            filling.accept(table);
            return table.finish();
        } catch (RuntimeException | Error failure) {
            table.close();
            throw failure;
        }
    }

    private record MatrixChunk(Matrix real, Matrix imag) implements Chunk {
        @Override
        public int rows() {
            return real.rows();
        }

        @Override
        public void numbers(int column, int from, int count, double[] target, int offset) {
            real.copyColumn(column, from, count, target, offset);
        }

        @Override
        public void imaginaryParts(int column, int from, int count, double[] target, int offset) {
            imag.copyColumn(column, from, count, target, offset);
        }
    }
}
