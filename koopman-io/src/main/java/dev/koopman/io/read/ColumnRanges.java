package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.table.CellRules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The range and the missing cells of each column of a table, and its first rows, as far as it can be read. */
public final class ColumnRanges {
    private final OpenTable source;
    private final double[] minima;
    private final double[] maxima;
    private final long[] missing;
    private final List<List<String>> firstRows = new ArrayList<>();

    private ColumnRanges(OpenTable source) {
        this.source = source;
        missing = new long[source.list().size()];
        minima = new double[missing.length];
        Arrays.fill(minima, Double.NaN);
        maxima = minima.clone();
    }

    /** Reads a table, and keeps so many of its rows. */
    public static ColumnRanges of(OpenTable source, int kept) throws IOException {
        ColumnRanges ranges = new ColumnRanges(source);
        source.table().rewind();
        try {
            for (Chunk chunk = source.table().next();
                    chunk != null;
                    chunk = source.table().next()) {
                ranges.add(chunk, kept);
            }
        } catch (DataException badRow) { // Loading the table refuses it too, and says why.
        }
        return ranges;
    }

    public double minimum(int column) {
        return minima[column];
    }

    public double maximum(int column) {
        return maxima[column];
    }

    public long missing(int column) {
        return missing[column];
    }

    public List<List<String>> firstRows() {
        return List.copyOf(firstRows);
    }

    private void add(Chunk chunk, int kept) {
        double[] value = new double[1];
        for (int row = 0; row < chunk.rows(); row++) {
            Progress.checkInterrupt();
            List<String> cells = new ArrayList<>();
            for (int column = 0; column < missing.length; column++) {
                RawColumn.Type type = source.list().get(column).type();
                boolean numeric = type == RawColumn.Type.REAL || type == RawColumn.Type.COMPLEX;
                String text = numeric && firstRows.size() == kept ? "" : text(chunk, column, row);
                cells.add(text);
                value[0] = Double.NaN;
                if (numeric) {
                    number(chunk, column, row, value);
                }
                missing[column] += (numeric ? Double.isNaN(value[0]) : CellRules.isMissing(text)) ? 1 : 0;
                if (type == RawColumn.Type.REAL && !Double.isNaN(value[0])) {
                    minima[column] = minima[column] <= value[0] ? minima[column] : value[0];
                    maxima[column] = maxima[column] >= value[0] ? maxima[column] : value[0];
                }
            }
            if (firstRows.size() < kept) {
                firstRows.add(List.copyOf(cells));
            }
        }
    }

    private void number(Chunk chunk, int column, int row, double[] value) {
        try {
            chunk.numbers(column, row, 1, value, 0);
            source.codes().blank(value, 1);
        } catch (DataException badCell) {
            value[0] = Double.NaN;
        }
    }

    private String text(Chunk chunk, int column, int row) {
        try {
            return switch (source.list().get(column).type()) {
                case EMPTY, OTHER -> "";
                case TIMESTAMP -> Objects.toString(chunk.timestamp(column, row), "");
                default -> Objects.toString(chunk.text(column, row), "");
            };
        } catch (DataException badCell) {
            return "";
        }
    }
}
