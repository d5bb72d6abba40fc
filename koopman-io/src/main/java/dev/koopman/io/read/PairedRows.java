package dev.koopman.io.read;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.MissingSamples;
import dev.koopman.api.timeline.Timeline;
import dev.koopman.io.store.ColumnStore;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Two files, or two sets of columns, as snapshot pairs, row by row. A pair with a missing value is left out. */
final class PairedRows {
    private final Schema schema;
    private final Episode first;
    private final Episode next;
    private final Schema firstSchema;
    private final Schema nextSchema;

    PairedRows(Schema schema, TableScan first, TableScan next) {
        this.schema = schema;
        this.first = first.whole();
        this.next = next.whole();
        firstSchema = first.schema();
        nextSchema = next.schema();
        if (this.first.count() != this.next.count()) {
            throw new DataException(
                    this.first.source().name() + " has " + Wording.count(this.first.count(), "row") + ", but "
                            + this.next.source().name() + " has " + this.next.count() + ": pairs need as many in each");
        }
    }

    /** Returns the time from each row to its partner, if both files have times. */
    OptionalDouble step(boolean timesOfDay) {
        if (firstSchema.timeColumn() < 0 || nextSchema.timeColumn() < 0) {
            return OptionalDouble.empty();
        }
        double sum = 0;
        for (long row = 0; row < first.count(); row++) {
            double step = next.get(nextSchema.timeColumn(), row) - first.get(firstSchema.timeColumn(), row);
            step = timesOfDay ? Midnights.forward(step) : step;
            sum += step;
            if (!(step > 0 && Math.abs(step * (double) (row + 1) / sum - 1) < Timeline.STEP_JITTER)) {
                throw new DataException(next.place(row) + ": the time is not one step after that of " + first.place(row)
                        + ". Give the step with --dt");
            }
        }
        return OptionalDouble.of(sum / (double) first.count());
    }

    /** Checks for missing values, and returns the rows that {@link #read} gives. */
    long prepare(TableOptions options, List<Warning> warnings) {
        MissingSamples missing = MissingSamples.of(options);
        walk(block -> {}, missing);
        warnings.addAll(missing.amongPairs(first.count()));
        return 2 * (first.count() - missing.count());
    }

    void read(Consumer<Block> consumer) {
        walk(consumer, MissingSamples.counted());
    }

    private void walk(Consumer<Block> consumer, MissingSamples missing) {

        int states = schema.channels().stateWidth();
        int size = ColumnStore.batchSize(schema.columns() + states);
        double[][] before = new double[schema.columns()][size];
        double[][] after = new double[states][size];
        double[][] pair = new double[schema.columns()][2];
        for (long from = 0; from < first.count(); from += size) {
            Progress.checkInterrupt();
            int length = (int) Math.min(size, first.count() - from);
            for (int column = 0; column < pair.length; column++) {
                first.read(
                        column == schema.weightColumn() ? firstSchema.weightColumn() : column,
                        from,
                        length,
                        before[column]);
                if (column < states) {
                    next.read(column, from, length, after[column]);
                }
            }
            for (int k = 0; k < length; k++) {
                int column = 0;
                for (; column < pair.length; column++) {
                    pair[column][0] = before[column][k];
                    pair[column][1] = (column < states ? after : before)[column][k];
                    if (Double.isNaN(pair[column][0]) || Double.isNaN(pair[column][1])) {
                        break;
                    }
                }
                if (column == pair.length) {
                    consumer.accept(Block.of(Long.toString(from + k + 1), true, pair, 0, 2));
                } else {
                    boolean early = Double.isNaN(pair[column][0]);
                    long row = from + k;
                    missing.value(
                            () -> (early ? first : next).place(row),
                            column == schema.weightColumn()
                                    ? schema.weightName().orElseThrow()
                                    : (early ? schema : nextSchema).channels().nameAt(column));
                }
            }
        }
    }
}
