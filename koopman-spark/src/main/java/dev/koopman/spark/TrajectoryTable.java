package dev.koopman.spark;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.MissingSamples;
import dev.koopman.api.table.Roles;
import dev.koopman.api.timeline.DateUnit;
import dev.koopman.api.timeline.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** A table of trajectories, sorted and cached on the executors, and split where samples are missing. */
final class TrajectoryTable implements Partitioned {
    private final JavaRDD<PackedRows> cached;
    private final SortedTimes times;
    private final Timeline timeline;
    private final Schema schema;
    private final PartitionOverlaps overlaps;
    private final List<PartitionRuns> runs;
    private final List<Warning> warnings;

    private TrajectoryTable(Roles roles, TableOptions options, TimeEncoding first, SortedTimes counts) {
        cached = counts.sorted();
        Schema plain = roles.schema(false);
        TimeEncoding encoding = first.unit() == DateUnit.SECONDS ? first.atStep(counts.usualStep()) : first;
        times = encoding.equals(first)
                ? counts
                : divided(counts, new RowLayout(roles, plain, encoding), encoding.seconds());
        warnings = new ArrayList<>(roles.warnings());
        timeline = Timeline.of(times, plain.timeName().orElseThrow(), encoding.mayBeRounded(), options, warnings);
        // The blocks carry the times as they are counted here. No summary reads them.
        schema = timeline.describe(plain, encoding.unitName(roles), options);
        runs = runs(times.sorted(), times.layout(), timeline, times.before());
        overlaps = new PartitionOverlaps(runs);

        MissingSamples missing = MissingSamples.of(options);
        runs.forEach(part -> missing.add(part.missing));
        missing.requireEnough(
                "the table",
                runs.stream().anyMatch(part -> part.hasRow),
                overlaps.anyRunIsCut() || runs.stream().anyMatch(part -> part.hasPair),
                options);
        warnings.addAll(missing.afterSplitting());
    }

    static TrajectoryTable of(Frame frame, TableOptions options, @Nullable Integer partitions) {
        if (frame.roles.time() == Roles.NONE) {
            throw new DataException("the rows of a table on Spark have no order, so it needs a time: choose it with"
                    + " --time, or give snapshot pairs with --next-state");
        }
        TimeEncoding encoding = TimeEncoding.of(frame);
        RowLayout layout = new RowLayout(frame.roles, frame.roles.schema(false), encoding);
        JavaRDD<PackedRows> sorted =
                Sorting.sort(layout.select(frame), layout, partitions).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            return new TrajectoryTable(frame.roles, options, encoding, SortedTimes.of(sorted, layout));
        } catch (RuntimeException failure) {
            sorted.unpersist(false);
            throw failure;
        }
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public JavaRDD<Part> parts(int history, boolean feedthrough) {
        JavaRDD<PackedRows> sorted = feedthrough ? NextInputs.of(times, timeline, runs) : times.sorted();
        return parts(sorted, times.layout(), timeline, times.before(), overlaps, history + 1);
    }

    @Override
    public void close() {
        cached.unpersist(false);
    }

    /** Static, so that the tasks hold only what they need. */
    private static JavaRDD<Part> parts(
            JavaRDD<PackedRows> sorted,
            RowLayout layout,
            Timeline timeline,
            double[] before,
            PartitionOverlaps overlaps,
            int depth) {
        return sorted.zipPartitions(overlaps.exchange(sorted, depth), (own, borrowed) -> {
            PackedRows rows = own.next();
            PartitionOverlaps.Overlap overlap = borrowed.next();
            Part part = consumer -> read(rows, overlap, layout, timeline, before[overlap.partition()], consumer);
            return List.of(part).iterator();
        });
    }

    private static void read(
            PackedRows rows,
            PartitionOverlaps.Overlap overlap,
            RowLayout layout,
            Timeline timeline,
            double before,
            Consumer<Block> consumer) {
        boolean continues = overlap.rows() > 0;
        if (continues) {
            consumer.accept(overlap);
        }
        PartitionRuns.walk(
                rows,
                layout,
                timeline,
                before,
                (from, to) ->
                        consumer.accept(Block.of(rows.label(from), from > 0 || !continues, rows.columns, from, to)));
    }

    private static List<PartitionRuns> runs(
            JavaRDD<PackedRows> sorted, RowLayout layout, Timeline timeline, double[] before) {
        return Jobs.each(
                sorted, (index, rows) -> PartitionRuns.walk(rows, layout, timeline, before[index], (from, to) -> {}));
    }

    private static SortedTimes divided(SortedTimes times, RowLayout layout, double divisor) {
        return SortedTimes.of(times.sorted().map(rows -> rows.divided(layout.time, divisor)), layout);
    }
}
