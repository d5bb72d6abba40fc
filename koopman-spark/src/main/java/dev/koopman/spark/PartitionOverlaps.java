package dev.koopman.spark;

import dev.koopman.api.data.Block;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Gives each partition that starts within a run the rows before it, from as many partitions as that takes. The driver
 * knows only counts: the rows go from executor to executor.
 */
final class PartitionOverlaps implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The place of each partition's first row in the sorted table, and then the number of all rows. */
    private final long[] starts;

    /** For each partition, how many rows of its first run lie before it. */
    private final long[] earlier;

    /** The rows that open a partition's first run. There are none if the run starts in that partition. */
    record Overlap(int partition, long firstRow, List<PackedRows> pieces) implements Block {
        @Override
        public String episode() {
            return pieces.get(0).label(0);
        }

        @Override
        public boolean startsEpisode() {
            return true;
        }

        @Override
        public int repeatedRows() {
            return rows();
        }

        @Override
        public int rows() {
            return pieces.stream().mapToInt(PackedRows::count).sum();
        }

        @Override
        public void copy(int from, int count, double[][] target, int offset) {
            int start = 0;
            for (PackedRows piece : pieces) {
                int first = Math.max(from, start);
                int length = Math.min(from + count, start + piece.count()) - first;
                for (int column = 0; length > 0 && column < piece.columns.length; column++) {
                    System.arraycopy(
                            piece.columns[column], first - start, target[column], offset + first - from, length);
                }
                start += piece.count();
            }
        }
    }

    PartitionOverlaps(List<PartitionRuns> partitions) {
        starts = new long[partitions.size() + 1];
        earlier = new long[partitions.size()];
        long open = 0;
        for (int index = 0; index < earlier.length; index++) {
            PartitionRuns runs = partitions.get(index);
            starts[index + 1] = starts[index] + runs.rows;
            if (runs.rows > 0) {
                earlier[index] = runs.continues ? open : 0;
                open = runs.trailing + (runs.trailing == runs.rows ? earlier[index] : 0);
            }
        }
    }

    boolean anyRunIsCut() {
        return Arrays.stream(earlier).anyMatch(rows -> rows > 0);
    }

    /** Returns one overlap of at most {@code depth} rows in each partition. */
    JavaRDD<Overlap> exchange(JavaRDD<PackedRows> sorted, int depth) {
        return JavaPairRDD.fromJavaRDD(sorted.mapPartitionsWithIndex(
                        (index, rows) -> lend(index, rows.next(), depth).iterator(), false))
                .partitionBy(new HashPartitioner(earlier.length))
                .values()
                .mapPartitionsWithIndex(
                        (index, loans) -> {
                            Map<Integer, PackedRows> byLender = new TreeMap<>();
                            loans.forEachRemaining(loan -> byLender.put(loan._1(), loan._2()));
                            long firstRow = Math.max(0, earlier[index] - depth);
                            return List.of(new Overlap(index, firstRow, List.copyOf(byLender.values())))
                                    .iterator();
                        },
                        false);
    }

    /** Returns (borrower, (lender, rows)) for each later partition whose overlap reaches into this one. */
    private List<Tuple2<Integer, Tuple2<Integer, PackedRows>>> lend(int lender, PackedRows rows, int depth) {
        List<Tuple2<Integer, Tuple2<Integer, PackedRows>>> loans = new ArrayList<>();
        long end = starts[lender + 1];
        for (int borrower = lender + 1; borrower < earlier.length && starts[borrower] - depth < end; borrower++) {
            long from = Math.max(starts[lender], starts[borrower] - Math.min(depth, earlier[borrower]));
            if (from < end) {
                PackedRows tail = rows.range((int) (from - starts[lender]), rows.count());
                loans.add(new Tuple2<>(borrower, new Tuple2<>(lender, tail)));
            }
        }
        return loans;
    }
}
