package dev.koopman.spark;

import dev.koopman.api.table.CellRules;
import dev.koopman.api.timeline.Times;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * The times of a sorted table. Each pass over them is one job.
 *
 * @param before for each partition the time before its first row, or NaN if an episode starts there
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and tasks take the array as it is.
record SortedTimes(JavaRDD<PackedRows> sorted, RowLayout layout, double[] before) implements Times {
    private static final int SAMPLE = 255;

    /** The episodes at a partition's ends, and its last time. */
    private static final class Ends implements Serializable {
        private static final long serialVersionUID = 1L;

        String firstLabel = "";
        String lastLabel = "";
        double lastTime = Double.NaN;
    }

    /** Refuses a repeated time, since nothing else would order its rows. Equal keys share a partition. */
    static SortedTimes of(JavaRDD<PackedRows> sorted, RowLayout layout) {
        List<Ends> ends = Jobs.each(sorted, (index, rows) -> ends(rows, layout));
        double[] before = new double[ends.size()];
        Ends last = new Ends();
        for (int index = 0; index < before.length; index++) {
            Ends own = ends.get(index);
            before[index] = own.firstLabel.equals(last.lastLabel) ? last.lastTime : Double.NaN;
            last = Double.isNaN(own.lastTime) ? last : own;
        }
        return new SortedTimes(sorted, layout, before);
    }

    /** Every task is sent a copy of the tally. */
    @Override
    public <T extends Tally<T>> T gather(T tally) {
        RowLayout columns = layout;
        double[] starts = before;
        Jobs.each(sorted, (index, rows) -> walk(rows, columns, starts[index], tally))
                .forEach(tally::add);
        return tally;
    }

    @Override
    public int sampleSize() {
        return SAMPLE;
    }

    private static <T extends Tally<T>> T walk(PackedRows rows, RowLayout layout, double before, T tally) {
        double[] times = rows.columns[layout.time];
        for (int row = 0; row < times.length; row++) {
            if (!Double.isNaN(times[row])) {
                tally.see(rows.timeBefore(row, layout.time, before), times[row]);
            }
        }
        return tally;
    }

    private static Ends ends(PackedRows rows, RowLayout layout) {
        double[] times = rows.columns[layout.time];
        Ends ends = new Ends();
        for (int row = 0; row < times.length; row++) {
            if (times[row] == rows.timeBefore(row, layout.time, Double.NaN)) {
                throw CellRules.fault(
                        layout.place(rows.label(row), times[row]),
                        layout.names[layout.time],
                        "the time is repeated. Remove the repeated row, or tell runs apart with --episode");
            }
            if (!Double.isNaN(times[row])) {
                ends.firstLabel = Double.isNaN(ends.lastTime) ? rows.label(row) : ends.firstLabel;
                ends.lastLabel = rows.label(row);
                ends.lastTime = times[row];
            }
        }
        return ends;
    }
}
