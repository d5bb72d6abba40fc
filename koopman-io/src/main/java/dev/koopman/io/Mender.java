package dev.koopman.io;

import dev.koopman.api.data.Schema;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Passes on the complete rows of episodes, with their times on the grid, and starts a new piece after each gap. */
final class Mender {
    private final Schema schema;
    private final Timeline timeline;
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
    private double lastTime;
    private double runStart;
    private long runIndex;

    Mender(
            Schema schema,
            Timeline timeline,
            boolean emptyState,
            boolean fillsGaps,
            RowSink sink,
            MissingSamples missing) {
        this.schema = schema;
        this.timeline = timeline;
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
        lastTime = Double.NaN;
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
                missing.time(current, index);
            }
            return;
        }
        long skipped = timeColumn < 0 ? 0 : placeInTime();
        if (skipped > 0) {
            missing.skipped(current, index, skipped);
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
                        current,
                        index,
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

    /** Gives the row its final time, and returns the samples that were skipped before it. */
    private long placeInTime() {
        double time = row[timeColumn];
        long skipped = Double.isNaN(lastTime) ? 0 : timeline.skipped(lastTime, time);
        if (Double.isNaN(lastTime) || skipped > 0) {
            runStart = time;
            runIndex = 0;
        }
        row[timeColumn] = (timeline.snaps() ? runStart + (double) runIndex * timeline.step() : time) * timeline.scale();
        runIndex++;
        lastTime = time;
        return skipped;
    }
}
