package dev.koopman.spark;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.DateUnit;
import dev.koopman.api.table.MissingSamples;
import dev.koopman.api.table.Roles;
import dev.koopman.api.table.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** A table of trajectories, sorted and cached on the executors, and split where samples are missing. */
final class Series implements Partitioned {
    private final JavaRDD<Rows> cached;
    private final SortedTimes times;
    private final Timeline timeline;
    private final Schema schema;
    private final Halos halos;
    private final List<Warning> warnings;

    private Series(Roles roles, TableOptions options, Clock first, SortedTimes counts) {
        cached = counts.sorted();
        Schema plain = roles.schema(false);
        Clock clock = first.unit() == DateUnit.SECONDS ? first.atStep(counts.usualStep()) : first;
        times = clock.equals(first) ? counts : divided(counts, new Layout(roles, plain, clock), clock.seconds());
        warnings = new ArrayList<>(roles.warnings());
        timeline = Timeline.of(times, plain.timeName().orElseThrow(), clock.mayBeRounded(), options, warnings);
        // The blocks carry the times as they are counted here. No summary reads them.
        schema = timeline.describe(plain, clock.unitName(roles), options);
        List<Runs> runs = runs(times.sorted(), times.layout(), timeline, times.before());
        halos = new Halos(runs);

        MissingSamples missing = MissingSamples.of(options, false);
        runs.forEach(part -> missing.add(part.missing));
        missing.requireEnough(
                "the table",
                runs.stream().anyMatch(part -> part.hasRow),
                halos.anyRunIsCut() || runs.stream().anyMatch(part -> part.hasPair),
                options);
        warnings.addAll(missing.afterSplitting());
    }

    static Series of(Frame frame, TableOptions options, @Nullable Integer partitions) {
        if (frame.roles.time() == Roles.NONE) {
            throw new DataException("the rows of a table on Spark have no order, so it needs a time: choose it with"
                    + " --time, or give snapshot pairs with --next-state");
        }
        Clock clock = Clock.of(frame);
        Layout layout = new Layout(frame.roles, frame.roles.schema(false), clock);
        JavaRDD<Rows> sorted =
                Sorting.sort(layout.select(frame), layout, partitions).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            return new Series(frame.roles, options, clock, SortedTimes.of(sorted, layout));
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
    public JavaRDD<Part> parts(int history) {
        return parts(times.sorted(), times.layout(), timeline, times.before(), halos, history + 1);
    }

    @Override
    public void close() {
        cached.unpersist(false);
    }

    /** Static, so that the tasks hold only what they need. */
    private static JavaRDD<Part> parts(
            JavaRDD<Rows> sorted, Layout layout, Timeline timeline, double[] before, Halos halos, int depth) {
        return sorted.zipPartitions(halos.exchange(sorted, depth), (own, borrowed) -> {
            Rows rows = own.next();
            Halos.Halo halo = borrowed.next();
            Part part = consumer -> read(rows, halo, layout, timeline, before[halo.partition()], consumer);
            return List.of(part).iterator();
        });
    }

    private static void read(
            Rows rows, Halos.Halo halo, Layout layout, Timeline timeline, double before, Consumer<Block> consumer) {
        boolean continues = halo.rows() > 0;
        if (continues) {
            consumer.accept(halo);
        }
        Runs.walk(
                rows,
                layout,
                timeline,
                before,
                (from, to) ->
                        consumer.accept(Block.of(rows.label(from), from > 0 || !continues, rows.columns, from, to)));
    }

    private static List<Runs> runs(JavaRDD<Rows> sorted, Layout layout, Timeline timeline, double[] before) {
        return Jobs.each(sorted, (index, rows) -> Runs.walk(rows, layout, timeline, before[index], (from, to) -> {}));
    }

    private static SortedTimes divided(SortedTimes times, Layout layout, double divisor) {
        return SortedTimes.of(times.sorted().map(rows -> rows.divided(layout.time, divisor)), layout);
    }
}
