package dev.koopman.arrow;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Schema;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.table.OutputColumn;
import java.util.List;

/** A piece of a block as the columns of a table: the episode, the time, the state, the inputs and the weight. */
final class SourceChunk implements Chunk {
    private static final int CELLS = 1 << 16;

    final List<RawColumn> columns;

    private final List<OutputColumn> places;
    private final double[][] values;
    private String label = "";
    private int rows;

    SourceChunk(Schema schema) {
        places = OutputColumn.of(schema, RawColumn.Type.REAL);
        columns = places.stream().map(OutputColumn::column).toList();
        values = new double[schema.columns()][Math.max(1, CELLS / schema.columns())];
    }

    /** Takes a block's rows from {@code from} on: as many as fit, and no more than {@code most}. */
    void load(Block block, int from, int most) {
        rows = Math.min(Math.min(most, values[0].length), block.rows() - from);
        label = block.episode();
        block.copy(from, rows, values, 0);
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public void numbers(int column, int from, int count, double[] target, int offset) {
        System.arraycopy(values[places.get(column).real()], from, target, offset, count);
    }

    @Override
    public void imaginaryParts(int column, int from, int count, double[] target, int offset) {
        System.arraycopy(values[places.get(column).imag()], from, target, offset, count);
    }

    @Override
    public String text(int column, int row) {
        return label;
    }
}
