package dev.koopman.io.field;

import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Vectors of one length as a table with one chunk. */
final class SeriesTable implements RawTable, Chunk {
    private final List<Field.Series> series;
    private boolean delivered;

    SeriesTable(List<Field.Series> series) {
        this.series = series;
    }

    @Override
    public List<RawColumn> columns() {
        return series.stream()
                .map(each -> RawColumn.of(each.name(), RawColumn.Type.REAL).withUnit(each.unit()))
                .toList();
    }

    @Override
    public void rewind() {
        delivered = false;
    }

    @Override
    public @Nullable Chunk next() {
        Chunk chunk = delivered ? null : this;
        delivered = true;
        return chunk;
    }

    @Override
    public String placeName() {
        return "snapshot";
    }

    @Override
    public int rows() {
        return series.get(0).values().length;
    }

    @Override
    public void numbers(int column, int from, int count, double[] target, int offset) {
        System.arraycopy(series.get(column).values(), from, target, offset, count);
    }
}
