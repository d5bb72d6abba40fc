package dev.koopman.io.read;

import dev.koopman.api.data.Schema;
import dev.koopman.api.table.MissingSamples;
import dev.koopman.api.timeline.Timeline;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Passes on the complete rows of episodes, with their times on the grid, and starts a new piece after each gap. */
final class GapSplitter {
    private final Schema schema;
    private final Timeline.Cursor cursor;
    private final boolean emptyState;
    private final boolean fillsGaps;
    private final RowSink sink;
    private final MissingSamples missing;
    private final int timeColumn;
    private final int firstNeeded;
    private final double[] row;
    private final double[] previous;
    private final double[] between;
    private @Nullable Episode episode;
    private boolean open;

    GapSplitter(
            Schema schema,
            Timeline timeline,
            boolean emptyState,
            boolean fillsGaps,
            RowSink sink,
            MissingSamples missing) {
        this.schema = schema;
        cursor = timeline.cursor();
        this.emptyState = emptyState;
        this.fillsGaps = fillsGaps;
        this.sink = sink;
        this.missing = missing;
        timeColumn = schema.timeColumn();
        firstNeeded = emptyState ? schema.channels().stateWidth() : 0;
        row = new double[schema.columns()];
        previous = new double[row.length];
        between = new double[row.length];
    }

    void start(Episode next) {
        episode = next;
        open = false;
        cursor.restart();
    }

    /** Takes row k of a batch, which is the episode's row of that index. */
    void add(double[][] batch, int k, long index) {
        Episode current = Objects.requireNonNull(episode);
        for (int column = 0; column < row.length; column++) {
            row[column] = batch[column][k];
        }
        if (timeColumn >= 0 && Double.isNaN(row[timeColumn])) {
            if (Arrays.stream(row)
                    .anyMatch(value -> !Double.isNaN(value)
                            && (value != 0 || !schema.channels().complex()))) {
                missing.time(() -> current.place(index));
            }
            cursor.passOver();
            return;
        }
        long skipped = 0;
        if (timeColumn >= 0) {
            skipped = cursor.advance(row[timeColumn]);
            row[timeColumn] = cursor.time();
        }
        if (skipped > 0) {
            missing.skip(() -> current.place(index), skipped);
        }
        if (emptyState && open && index == current.count() - 1) {
            // The last input of a plan acts on nothing.
            for (int column = firstNeeded; column < schema.channels().width(); column++) {
                row[column] = Double.isNaN(row[column]) ? previous[column] : row[column];
            }
        }
        for (int column = firstNeeded; column < row.length; column++) {
            if (Double.isNaN(row[column])) {
                boolean weight = column == schema.weightColumn();
                missing.value(
                        () -> current.place(index),
                        weight
                                ? schema.weightName().orElseThrow()
                                : schema.channels().nameAt(column));
                open = false;
                return;
            }
        }
        if (!open || (skipped > 0 && !fillsGaps)) {
            sink.start(current.label());
        } else {
            for (long made = 1; made <= skipped; made++) {
                RowSink.blend(previous, row, (double) made / (double) (skipped + 1), between);
                sink.add(between);
            }
        }
        sink.add(row);
        open = true;
        System.arraycopy(row, 0, previous, 0, row.length);
    }
}
