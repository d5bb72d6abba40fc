package dev.koopman.spark;

import dev.koopman.api.timeline.Timeline;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** For feedthrough, gives each row the inputs of the next in its run, also where that lies in a later partition. */
final class NextInputs {
    private NextInputs() {}

    static JavaRDD<PackedRows> of(SortedTimes times, Timeline timeline, List<PartitionRuns> partitions) {
        double[][] following = new double[partitions.size()][];
        double[] next = {};
        for (int index = following.length - 1; index >= 0; index--) {
            following[index] = next;
            next = partitions.get(index).rows > 0 ? partitions.get(index).firstInputs : next;
        }
        RowLayout layout = times.layout();
        double[] before = times.before();
        return times.sorted()
                .mapPartitionsWithIndex(
                        (index, rows) -> List.of(
                                        advanced(rows.next(), layout, timeline, before[index], following[index]))
                                .iterator(),
                        false);
    }

    /** Takes the inputs that follow the partition's last row, or none if its run ends there. */
    private static PackedRows advanced(
            PackedRows rows, RowLayout layout, Timeline timeline, double before, double[] following) {
        double[][] columns = rows.columns.clone();
        for (int input = 0; input < layout.inputs; input++) {
            columns[layout.firstInput + input] = columns[layout.firstInput + input].clone();
        }
        PartitionRuns.walk(rows, layout, timeline, before, (from, to) -> {
            for (int input = 0; input < layout.inputs; input++) {
                double[] values = columns[layout.firstInput + input];
                System.arraycopy(values, from + 1, values, from, to - from - 1);
                if (to == values.length && following.length > 0) {
                    values[to - 1] = following[input];
                }
            }
        });
        return new PackedRows(columns, rows.labels, rows.episodes);
    }
}
