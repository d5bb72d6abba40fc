package dev.koopman.io;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.io.text.Cells;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Counts the samples that are missing, or refuses the first. */
final class MissingSamples {
    private final boolean refuses;
    private final Map<String, Long> byColumn = new LinkedHashMap<>();
    private long incomplete;
    private long skipped;
    private long timeless;
    private String first = "";

    MissingSamples(boolean refuses) {
        this.refuses = refuses;
    }

    void value(Episode episode, long row, String column) {
        note(episode, row, () -> ", column " + Cells.quoted(column) + ": the value is missing");
        byColumn.merge(column, 1L, Long::sum);
        incomplete++;
    }

    void skipped(Episode episode, long row, long samples) {
        note(episode, row, () -> ": the times skip " + Wording.count(samples, "sample") + " before this row");
        skipped += samples;
    }

    void time(Episode episode, long row) {
        note(episode, row, () -> ": the time is missing");
        timeless++;
    }

    /** Returns the missing samples. A row without a time shows as a skipped sample, if it was one. */
    long count() {
        return incomplete + skipped;
    }

    long skipped() {
        return skipped;
    }

    long timeless() {
        return timeless;
    }

    /** Returns "59 missing samples (59 in "co2"; the first at co2.csv line 8)". */
    String describe() {
        List<String> columns = byColumn.entrySet().stream()
                .map(entry -> entry.getValue() + " in " + Cells.quoted(entry.getKey()))
                .toList();
        return Wording.count(count(), "missing sample") + " ("
                + (columns.isEmpty() ? "" : Wording.list(columns) + "; ")
                + (skipped == 0 ? "" : skipped + " skipped by the times; ") + "the first at " + first + ")";
    }

    private void note(Episode episode, long row, Supplier<String> fault) {
        if (refuses) {
            throw new DataException(
                    episode.place(row) + fault.get() + ". To go on, give --missing split or --missing interpolate");
        }
        first = first.isEmpty() ? episode.place(row) : first;
    }
}
