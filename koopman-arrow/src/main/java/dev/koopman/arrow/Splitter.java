package dev.koopman.arrow;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass over batches: it checks the columns in use, and hands on each unbroken run of rows as a view. */
final class Splitter {
    /** The rows that are checked at a time. */
    static final int PIECE = 4096;

    private final Roles roles;
    private final Schema schema;
    private final @Nullable Timeline timeline;
    private final TableOptions.Missing action;
    private final Consumer<Block> consumer;
    private final double[] values = new double[PIECE];
    private final double[] times = new double[PIECE];

    /** For each row of a piece, a column of the table in which it has no value, or none. */
    private final int[] lacking = new int[PIECE];

    private final Set<String> labels = new HashSet<>();
    private @Nullable String episode;
    private double previous = Double.NaN;
    private boolean broken;
    private long timeless;
    private long seen;
    private long kept;
    private long missing;
    private String firstMissing = "";

    Splitter(Roles roles, @Nullable Timeline timeline, TableOptions.Missing action, Consumer<Block> consumer) {
        this.roles = roles;
        this.schema = roles.schema;
        this.timeline = timeline;
        this.action = action;
        this.consumer = consumer;
    }

    void take(Batch batch) {
        for (int from = 0, count; from < batch.rows(); from += count) {
            Progress.checkInterrupt();
            count = Math.min(PIECE, batch.rows() - from);
            check(batch, from, count);
            split(batch, from, count);
            seen += count;
        }
    }

    /** Ends the pass, and returns the number of rows that were handed on. */
    long finish() {
        if (kept == 0) {
            throw new DataException(
                    seen == 0 ? "the table has no rows" : "every row lacks a value, the first at " + firstMissing);
        }
        return kept;
    }

    List<Warning> warnings() {
        return missing == 0
                ? List.of()
                : List.of(new Warning(
                        "missing-samples",
                        "split the data at " + Wording.count(missing, "missing sample") + ", the first at "
                                + firstMissing));
    }

    private void check(Batch batch, int from, int count) {
        Arrays.fill(lacking, Roles.NONE);
        for (int place = schema.columns() - 1; place >= 0; place--) {
            double[] column = place == schema.timeColumn() ? times : values;
            if (timeline != null && place == schema.timeColumn()) {
                timeline.clock.copy(batch, from, count, column);
            } else {
                batch.copy(place, from, count, column, 0);
            }
            double least = place == schema.weightColumn() ? 0 : -Double.MAX_VALUE;
            for (int k = 0; k < count; k++) {
                double value = column[k];
                if (Double.isNaN(value)) {
                    lacking[k] = roles.origin(place);
                } else if (value < least || value > Double.MAX_VALUE) {
                    String fault = Double.isFinite(value) ? " is a negative weight" : " is not a finite number";
                    throw at(k, roles.origin(place), Wording.number(value) + fault);
                }
            }
        }
    }

    private void split(Batch batch, int from, int count) {
        int start = 0;
        boolean starts = false;
        String label = "";
        for (int k = 0; k < count; k++) {
            advance(batch.label(from + k), k);
            if (broken || k == 0) {
                send(new Run(batch, label, starts, from, start, k - start));
                label = Objects.requireNonNull(episode);
                starts = broken;
                broken = lacking[k] != Roles.NONE;
                start = broken ? k + 1 : k;
            }
        }
        send(new Run(batch, label, starts, from, start, count - start));
    }

    /** Moves on to a row of the piece, and notes whether it is cut off from the one before. */
    private void advance(@Nullable String label, int k) {
        if (label == null) {
            throw at(k, roles.episode, "the row has no episode label");
        }
        if (!label.equals(episode)) {
            if (!labels.add(label)) {
                throw at(
                        k,
                        roles.episode,
                        "the episode \"" + label + "\" comes back after another. Sort the rows by episode and time");
            }
            episode = label;
            previous = Double.NaN;
            broken = true;
        }
        if (lacking[k] != Roles.NONE) {
            miss(1, k, lacking[k], "the value is missing");
        }
        if (timeline == null) {
            return;
        }
        if (Double.isNaN(times[k])) {
            timeless++;
            return;
        }
        if (times[k] <= previous) {
            throw at(
                    k,
                    roles.time,
                    "the time is not after that of the row before. Sort the rows; or tell runs apart with withEpisode;"
                            + " or, if this is not the time, say withTime(\"none\")");
        }
        long skipped = Double.isNaN(previous) ? 0 : timeline.skipped(previous, times[k]);
        if (skipped == Timeline.OFF_GRID) {
            throw at(
                    k,
                    roles.time,
                    "the step is " + Wording.number(times[k] - previous) + ", but was "
                            + Wording.number(timeline.schema.timeStep()) + " at first. Say withUnevenTimes(true)");
        }
        if (skipped > timeless) {
            miss(skipped - timeless, k, roles.time, "the times skip " + Wording.count(skipped, "sample"));
        }
        timeless = 0;
        previous = times[k];
    }

    private void miss(long samples, int k, int column, String fault) {
        if (action == TableOptions.Missing.FAIL) {
            throw at(k, column, fault + ". To split the episode there, say withMissing(SPLIT)");
        }
        firstMissing = missing == 0 ? roles.place(seen + k, column) : firstMissing;
        missing += samples;
        broken = true;
    }

    private void send(Run run) {
        if (run.rows > 0) {
            kept += run.rows;
            consumer.accept(run);
        }
    }

    private DataException at(int k, int column, String fault) {
        return new DataException(roles.place(seen + k, column) + ": " + fault);
    }

    /** Rows of the piece that starts at the batch's row {@code piece}. */
    private final class Run implements Block {
        private final Batch batch;
        private final String label;
        private final boolean starts;
        private final int piece;
        private final int start;
        private final int rows;

        Run(Batch batch, String label, boolean starts, int piece, int start, int rows) {
            this.batch = batch;
            this.label = label;
            this.starts = starts;
            this.piece = piece;
            this.start = start;
            this.rows = rows;
        }

        @Override
        public String episode() {
            return label;
        }

        @Override
        public boolean startsEpisode() {
            return starts;
        }

        @Override
        public int rows() {
            return rows;
        }

        @Override
        public void copy(int from, int count, double[][] target, int offset) {
            Objects.checkFromIndexSize(from, count, rows);
            for (int place = 0; place < schema.columns(); place++) {
                if (place == schema.timeColumn()) {
                    System.arraycopy(times, start + from, target[place], offset, count);
                } else {
                    batch.copy(place, piece + start + from, count, target[place], offset);
                }
            }
        }
    }
}
