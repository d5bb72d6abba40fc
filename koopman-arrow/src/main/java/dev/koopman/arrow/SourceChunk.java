package dev.koopman.arrow;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import java.util.ArrayList;
import java.util.List;

/** A piece of a block as the columns of a table: the episode, the time, the state, the inputs and the weight. */
final class SourceChunk implements Chunk {
    private static final int CELLS = 1 << 16;

    final List<RawColumn> columns = new ArrayList<>();

    private final List<Places> places = new ArrayList<>();
    private final double[][] values;
    private String label = "";
    private int rows;

    /** Where a column's parts are among a block's columns. */
    private record Places(int real, int imag) {}

    SourceChunk(Schema schema) {
        Channels channels = schema.channels();
        schema.episodeName().ifPresent(name -> add(name, RawColumn.Type.TEXT, Roles.NONE, Roles.NONE));
        schema.timeName().ifPresent(name -> add(name, RawColumn.Type.REAL, schema.timeColumn(), Roles.NONE));
        RawColumn.Type type = channels.complex() ? RawColumn.Type.COMPLEX : RawColumn.Type.REAL;
        int first = 0;
        for (List<String> names : List.of(channels.state(), channels.inputs())) {
            for (int i = 0; i < names.size(); i++) {
                add(names.get(i), type, first + i, first + names.size() + i);
            }
            first = channels.stateWidth();
        }
        schema.weightName().ifPresent(name -> add(name, RawColumn.Type.REAL, schema.weightColumn(), Roles.NONE));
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
        System.arraycopy(values[places.get(column).real], from, target, offset, count);
    }

    @Override
    public void imaginaryParts(int column, int from, int count, double[] target, int offset) {
        System.arraycopy(values[places.get(column).imag], from, target, offset, count);
    }

    @Override
    public String text(int column, int row) {
        return label;
    }

    private void add(String name, RawColumn.Type type, int real, int imag) {
        columns.add(RawColumn.of(name, type));
        places.add(new Places(real, imag));
    }
}
