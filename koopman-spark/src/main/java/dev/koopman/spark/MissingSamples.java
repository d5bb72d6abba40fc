package dev.koopman.spark;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.io.text.Cells;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Counts the samples that are missing, and remembers the first. Those of the partitions add up, in order. */
final class MissingSamples implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long[] byColumn;
    private long skipped;
    private long timeless;
    private String first = "";

    MissingSamples(Layout layout) {
        byColumn = new long[layout.width()];
    }

    void value(int column, Supplier<String> place) {
        note(() -> place.get() + ": the value is missing");
        byColumn[column]++;
    }

    void skip(long samples, Supplier<String> place) {
        note(() -> place.get() + ": the times skip " + Wording.count(samples, "sample") + " before this row");
        skipped += samples;
    }

    void time(Supplier<String> place) {
        note(() -> place.get() + ": a time is missing");
        timeless++;
    }

    void add(MissingSamples later) {
        note(() -> later.first);
        Arrays.setAll(byColumn, column -> byColumn[column] + later.byColumn[column]);
        skipped += later.skipped;
        timeless += later.timeless;
    }

    /** Returns the missing samples. A row without a time shows as a skipped sample, if it was one. */
    long count() {
        return Arrays.stream(byColumn).sum() + skipped;
    }

    long timeless() {
        return timeless;
    }

    void requireNone() {
        if (!first.isEmpty()) {
            throw new DataException(first + ". To go on, give --missing split");
        }
    }

    String describe(Layout layout) {
        List<String> columns = IntStream.range(0, byColumn.length)
                .filter(column -> byColumn[column] > 0)
                .mapToObj(column -> byColumn[column] + " in " + Cells.quoted(layout.names[column]))
                .toList();
        return Wording.count(count(), "missing sample") + " ("
                + (columns.isEmpty() ? "" : Wording.list(columns) + "; ")
                + (skipped == 0 ? "" : skipped + " skipped by the times; ") + "the first at " + first + ")";
    }

    private void note(Supplier<String> fault) {
        first = first.isEmpty() ? fault.get() : first;
    }
}
