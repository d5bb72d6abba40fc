package dev.koopman.io;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Two files as snapshot pairs, row by row. A pair with a missing value is left out. */
final class Pairs {
    private final Episode first;
    private final Episode next;
    private final Schema firstSchema;
    private final Schema nextSchema;

    Pairs(Intake first, Intake next) {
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

    Schema schema() {
        Schema schema = Schema.of(firstSchema.channels()).asPairs();
        return firstSchema.weightName().map(schema::withWeights).orElse(schema);
    }

    /** Returns the time from each row to its partner, if both files have times. */
    OptionalDouble step() {
        if (firstSchema.timeColumn() < 0 || nextSchema.timeColumn() < 0) {
            return OptionalDouble.empty();
        }
        double sum = 0;
        for (long row = 0; row < first.count(); row++) {
            double step = next.get(nextSchema.timeColumn(), row) - first.get(firstSchema.timeColumn(), row);
            sum += step;
            if (!(step > 0 && Math.abs(step * (double) (row + 1) / sum - 1) < 0.02)) {
                throw new DataException(next.place(row) + ": the time is not one step after that of " + first.place(row)
                        + ". Give the step with --dt");
            }
        }
        return OptionalDouble.of(sum / (double) first.count());
    }

    /** Checks for missing values, and returns the rows that {@link #read} gives. */
    long prepare(TableOptions.Missing policy, List<Warning> warnings) {
        MissingSamples missing = new MissingSamples(policy == TableOptions.Missing.FAIL);
        walk(block -> {}, missing);
        if (missing.count() == first.count()) {
            throw new DataException("no pair is complete, because of " + missing.describe());
        }
        if (missing.count() > 0) {
            warnings.add(new Warning("missing-samples", "left out the pairs with " + missing.describe()));
        }
        return 2 * (first.count() - missing.count());
    }

    void read(Consumer<Block> consumer) {
        walk(consumer, new MissingSamples(false));
    }

    private void walk(Consumer<Block> consumer, MissingSamples missing) {
        Schema schema = schema();
        int states = schema.channels().stateWidth();
        int size = Rows.batchSize(schema.columns() + states);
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
                    missing.value(
                            Double.isNaN(pair[column][0]) ? first : next,
                            from + k,
                            column == schema.weightColumn()
                                    ? schema.weightName().orElseThrow()
                                    : schema.channels().nameAt(column));
                }
            }
        }
    }
}
