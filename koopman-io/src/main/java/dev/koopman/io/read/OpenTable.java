package dev.koopman.io.read;

import dev.koopman.api.error.Warning;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.table.Roles;
import dev.koopman.api.table.TableColumns;
import dev.koopman.api.table.Trend;
import dev.koopman.io.disk.Failures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An open file as a table with time running down it, and its name for messages. */
public record OpenTable(
        String name, RawTable table, Kind kind, @Nullable RandomAccess randomAccess, MissingCodes codes)
        implements TableColumns {

    /** Takes a table that was made here, and has no codes for no value. */
    public OpenTable(String name, RawTable table, Kind kind, @Nullable RandomAccess randomAccess) {
        this(name, table, kind, randomAccess, new MissingCodes(List.of()));
    }

    /** Which of the options for one kind of file apply. */
    public enum Kind {
        TEXT,
        DIALECT,
        NAMED_ARRAYS,
        SHEETS,
        OTHER
    }

    /** Copies real or imaginary parts of a column from any row on. Several threads may do so at once. */
    @FunctionalInterface
    public interface RandomAccess {
        void copy(int column, boolean imaginary, long from, int count, double[] target, int offset);
    }

    /** Returns "run.csv line 14". */
    String place(double place) {
        return name + " " + table.placeName() + " " + (long) place;
    }

    /** Returns the warnings about the file and its columns, with its name in front. */
    List<Warning> warnings(Roles roles) {
        return Stream.concat(table.warnings().stream(), roles.warnings().stream())
                .map(warning -> new Warning(warning.code(), name + ": " + warning.message()))
                .toList();
    }

    @Override
    public List<RawColumn> list() {
        return table.columns();
    }

    @Override
    public Looks looksOfText(int column) {
        return look(() -> DateCells.looks(table, column));
    }

    @Override
    public List<String> firstCells(int column, int count) {
        return look(() -> DateCells.first(table, column, count));
    }

    @Override
    public Map<Integer, Trend> trends(int[] columns, int episode) {
        return look(() -> TrendScan.of(table, columns, episode, codes));
    }

    private static <T> T look(Failures.Work<T> work) {
        try {
            return work.run();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Returns the columns for rows that are snapshot pairs, which are no sequence and have no trend. */
    TableColumns withoutTrends() {
        return new TableColumns() {
            @Override
            public List<RawColumn> list() {
                return table.columns();
            }

            @Override
            public Looks looksOfText(int column) {
                return OpenTable.this.looksOfText(column);
            }
        };
    }
}
