package dev.koopman.spark;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.io.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** A table of trajectories, sorted and cached on the executors, and split where samples are missing. */
final class Series implements Partitioned {
    private final JavaRDD<Rows> sorted;
    private final Layout layout;
    private final double[] before;
    private final Spacing spacing;
    private final Schema schema;
    private final Halos halos;
    private final List<Warning> warnings;

    private Series(Roles roles, TableOptions options, Clock clock, Layout layout, JavaRDD<Rows> sorted) {
        this.sorted = sorted;
        this.layout = layout;
        warnings = new ArrayList<>(roles.warnings);
        List<Survey> surveys = Jobs.each(sorted, (index, rows) -> new Survey(rows, layout));
        double[] times = Survey.timesBefore(surveys);
        Spacing found = Spacing.of(sorted, layout.time, clock == Clock.NUMBERS, surveys, times);
        before = times;
        spacing = found;
        schema = timed(
                roles,
                clock.unit(roles, found.step()),
                found,
                options.timeStep().isPresent() ? options.timeStep().getAsDouble() : null,
                warnings);
        List<Runs> runs =
                Jobs.each(sorted, (index, rows) -> Runs.walk(rows, layout, found, times[index], (from, to) -> {}));
        halos = new Halos(runs);

        MissingSamples missing = new MissingSamples(layout);
        runs.forEach(part -> missing.add(part.missing));
        if (options.missing() == TableOptions.Missing.FAIL) {
            missing.requireNone();
        }
        if (missing.timeless() == runs.stream().mapToLong(part -> part.rows).sum()) {
            throw new DataException("the table has no row with a time");
        }
        if (missing.count() > 0 && !halos.anyRunIsCut() && runs.stream().noneMatch(part -> part.hasPair)) {
            throw new DataException("no two rows in a row are complete, because of " + missing.describe(layout)
                    + ". Choose the columns with --state");
        }
        if (missing.timeless() > 0) {
            warnings.add(new Warning(
                    "missing-times", "left out " + Wording.count(missing.timeless(), "row") + " with no time"));
        }
        if (missing.count() > 0) {
            warnings.add(new Warning("missing-samples", "split the data at " + missing.describe(layout)));
        }
    }

    static Series of(Roles roles, TableOptions options, @Nullable Integer partitions) {
        Clock clock = Clock.of(roles);
        Layout layout = new Layout(roles, clock);
        JavaRDD<Rows> sorted =
                Sorting.sort(layout.select(roles), layout, partitions).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            return new Series(roles, options, clock, layout, sorted);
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
        return parts(sorted, layout, spacing, before, halos, history + 1);
    }

    @Override
    public void close() {
        sorted.unpersist(false);
    }

    /** Static, so that the tasks hold only what they need. */
    private static JavaRDD<Part> parts(
            JavaRDD<Rows> sorted, Layout layout, Spacing spacing, double[] before, Halos halos, int depth) {
        return sorted.zipPartitions(halos.exchange(sorted, depth), (own, borrowed) -> {
            Rows rows = own.next();
            Halos.Halo halo = borrowed.next();
            Part part = consumer -> read(rows, halo, layout, spacing, before[halo.partition()], consumer);
            return List.of(part).iterator();
        });
    }

    private static void read(
            Rows rows, Halos.Halo halo, Layout layout, Spacing spacing, double before, Consumer<Block> consumer) {
        boolean continues = halo.rows() > 0;
        if (continues) {
            consumer.accept(halo);
        }
        Runs.walk(
                rows,
                layout,
                spacing,
                before,
                (from, to) ->
                        consumer.accept(Block.of(rows.label(from), from > 0 || !continues, rows.columns, from, to)));
    }

    /** The blocks carry the times in the clock's counts, which no summary reads. */
    private static Schema timed(
            Roles roles, Clock.Unit unit, Spacing spacing, @Nullable Double given, List<Warning> warnings) {
        Schema schema = roles.schema().withTimes(roles.name(roles.time)).withTimeUnit(unit.name());
        schema = roles.episode == Roles.NONE ? schema : schema.withEpisodeName(roles.name(roles.episode));
        double step = spacing.step() / unit.counts();
        if (Double.isNaN(step)) {
            return given == null ? schema : schema.withTimeStep(given);
        }
        if (given == null) {
            return spacing.even() ? schema.withTimeStep(step) : schema.withUnevenTimes(step);
        }
        if (!spacing.even() || Math.abs(given / step - 1) > 0.01) {
            warnings.add(new Warning(
                    "step-overridden",
                    "the times in " + Cells.quoted(roles.name(roles.time)) + " are "
                            + (spacing.even() ? Wording.number(step) + " apart" : "uneven") + ", but the step is "
                            + Wording.number(given) + ", as --dt says"));
        }
        return schema.withTimeStep(given);
    }
}
