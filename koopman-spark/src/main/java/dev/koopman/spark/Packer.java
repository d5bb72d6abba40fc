package dev.koopman.spark;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntBiFunction;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/** Checks a task's rows and packs them by the partition that they go to, a bounded number at a time. */
final class Packer implements Iterator<Tuple2<Integer, PackedRows>> {
    private static final int VALUES_AT_ONCE = 1 << 21;

    private final Iterator<Row> rows;
    private final RowLayout layout;
    private final ToIntBiFunction<String, double[]> destination;
    private final Deque<Tuple2<Integer, PackedRows>> packed = new ArrayDeque<>();

    Packer(Iterator<Row> rows, RowLayout layout, ToIntBiFunction<String, double[]> destination) {
        this.rows = rows;
        this.layout = layout;
        this.destination = destination;
    }

    @Override
    public boolean hasNext() {
        return !packed.isEmpty() || rows.hasNext();
    }

    @Override
    public Tuple2<Integer, PackedRows> next() {
        if (packed.isEmpty()) {
            Map<Integer, PackedRows.Builder> builders = new TreeMap<>();
            double[] values = new double[layout.width()];
            for (int held = 0; held < VALUES_AT_ONCE && rows.hasNext(); held += values.length) {
                String label = layout.read(rows.next(), values);
                builders.computeIfAbsent(
                                destination.applyAsInt(label, values), unused -> new PackedRows.Builder(values.length))
                        .add(label, values);
            }
            builders.forEach((partition, builder) -> packed.add(new Tuple2<>(partition, builder.build())));
        }
        return packed.remove();
    }
}
