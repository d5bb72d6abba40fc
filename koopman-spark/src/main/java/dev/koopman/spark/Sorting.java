package dev.koopman.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.xxhash64;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a table by episode and time into partitions of about equal size, cutting through episodes wherever it must. The
 * cuts come from keys that are sampled by their hash, so they do not depend on the order or the place of the rows.
 */
final class Sorting {
    private static final long MAX_ROWS = 1 << 20;
    private static final long MAX_VALUES = 1 << 22;
    private static final int KEYS_PER_PARTITION = 100;

    private Sorting() {}

    private record Key(String label, double time) implements Comparable<Key>, Serializable {
        @Override
        public int compareTo(Key other) {
            int order = label.compareTo(other.label);
            return order != 0 ? order : Double.compare(time, other.time);
        }
    }

    /** Returns one {@link PackedRows} in each partition. Rows without a time come last in their episode. */
    static JavaRDD<PackedRows> sort(Dataset<Row> selected, RowLayout layout, @Nullable Integer wanted) {
        long count = Jobs.run(selected::count);
        if (count == 0) {
            throw Frame.noRows();
        }
        long needed = 1 + Math.max(count / MAX_ROWS, count * layout.width() / MAX_VALUES);
        int cores = selected.sparkSession().sparkContext().defaultParallelism();
        int partitions = (int) Math.min(count, wanted == null ? Math.max(cores, needed) : wanted);
        List<Key> cuts = partitions == 1 ? List.of() : cuts(selected, layout, count, partitions);
        return selected.javaRDD()
                .mapPartitionsToPair(rows -> new Packer(rows, layout, (label, values) -> {
                    int found = Collections.binarySearch(cuts, new Key(label, values[layout.time]));
                    return found >= 0 ? found + 1 : -found - 1;
                }))
                .partitionBy(new HashPartitioner(cuts.size() + 1))
                .mapPartitions(packets -> {
                    PackedRows.Builder all = new PackedRows.Builder(layout.width());
                    packets.forEachRemaining(packet -> all.addAll(packet._2()));
                    return List.of(all.build().sorted(layout.time)).iterator();
                });
    }

    private static List<Key> cuts(Dataset<Row> selected, RowLayout layout, long count, int partitions) {
        Column label = col(Frame.alias(layout.width()));
        Column time = expr("try_cast(" + Frame.alias(layout.time) + " AS DOUBLE)"); // Spark 3.5 has this only in SQL.
        long every = Math.max(1, count / ((long) KEYS_PER_PARTITION * partitions));
        JavaRDD<Row> sample = selected.where(label.isNotNull()
                        .and(time.isNotNull())
                        .and(pmod(xxhash64(label, time), lit(every)).equalTo(0)))
                .select(label, time)
                .javaRDD();
        List<Key> keys = Jobs.collect(sample).stream()
                .map(row -> new Key(row.getString(0), row.getDouble(1)))
                .sorted()
                .toList();
        return IntStream.range(1, keys.isEmpty() ? 1 : partitions)
                .mapToObj(cut -> keys.get((int) ((long) cut * keys.size() / partitions)))
                .distinct()
                .toList();
    }
}
