package dev.koopman.spark;

import dev.koopman.api.table.MissingSamples;
import dev.koopman.api.table.Roles;
import dev.koopman.api.timeline.Timeline;
import java.io.Serializable;
import java.util.Arrays;

/** A partition's runs: stretches of complete rows of one episode, with no gap. The fit takes each as an episode. */
final class PartitionRuns implements Serializable {
    private static final long serialVersionUID = 1L;

    final MissingSamples missing;
    final int rows;

    /** Whether the first row is complete, and one step after the last row of the partition before. */
    boolean continues;

    /** The inputs of the first row, which under feedthrough go to the row before it. */
    double[] firstInputs = {};

    /** The rows of the run that reaches the partition's end, or 0. */
    int trailing;

    /** Whether there is any run. */
    boolean hasRow;

    /** Whether any run has two rows within this partition. */
    boolean hasPair;

    @FunctionalInterface
    interface Visitor {
        /** Sees the run in [from, to). */
        void see(int from, int to);
    }

    /** Walks the sorted rows, given the time before the first, or NaN. */
    static PartitionRuns walk(PackedRows sorted, RowLayout layout, Timeline timeline, double before, Visitor visitor) {
        return new PartitionRuns(sorted, layout, timeline, before, visitor);
    }

    private PartitionRuns(PackedRows sorted, RowLayout layout, Timeline timeline, double before, Visitor visitor) {
        missing = MissingSamples.counted();
        rows = sorted.count();
        double[] times = sorted.columns[layout.time];
        int start = 0;
        for (int row = 0; row < rows; row++) {
            double time = times[row];
            String label = sorted.label(row);
            double previous = sorted.timeBefore(row, layout.time, before);
            long skipped = timeline.skipped(previous, time);
            int column = sorted.missingColumn(row);
            if (skipped > 0) {
                missing.skip(() -> layout.place(label, time), skipped);
            }
            if (Double.isNaN(time) && !sorted.isEmpty(row)) {
                missing.time(() -> layout.place(label, time));
            } else if (!Double.isNaN(time) && column != Roles.NONE) {
                missing.value(() -> layout.place(label, time), layout.names[column]);
            }
            boolean follows = !Double.isNaN(previous) && skipped == 0 && column == Roles.NONE;
            if (follows && row == 0) {
                continues = true;
                firstInputs = Arrays.stream(sorted.columns, layout.firstInput, layout.firstInput + layout.inputs)
                        .mapToDouble(values -> values[0])
                        .toArray();
            }
            if (!follows) {
                visit(start, row, visitor);
                start = column == Roles.NONE ? row : row + 1;
            }
        }
        visit(start, rows, visitor);
        trailing = rows - start;
    }

    private void visit(int from, int to, Visitor visitor) {
        hasRow |= to > from;
        hasPair |= to - from > 1;
        if (to > from) {
            visitor.see(from, to);
        }
    }
}
