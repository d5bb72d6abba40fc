package dev.koopman.arrow;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.table.Roles;
import dev.koopman.api.timeline.DateUnit;
import dev.koopman.api.timeline.Dates;
import dev.koopman.api.timeline.Times;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives times as numbers, and walks those of the batches that are known before the data is read. */
final class BatchTimes implements Times {
    private final Roles roles;
    private final int place;
    private final List<Batch> known;
    private final @Nullable Dates dates;
    private DateUnit unit = DateUnit.SECONDS;

    /** Takes the place of the times in a block. */
    BatchTimes(Roles roles, int place, List<Batch> known, TableOptions options) {
        this.roles = roles;
        this.place = place;
        this.known = known;
        if (roles.type(roles.time()) == RawColumn.Type.TEXT) {
            throw new DataException("the times in " + CellRules.quoted(roles.name(roles.time()))
                    + " are neither numbers nor Arrow timestamps. Convert them, or say --time none");
        }
        dates = roles.type(roles.time()) == RawColumn.Type.TIMESTAMP ? new Dates() : null;
        if (dates != null) {
            unit = dates.unit(usualStep(), options);
        }
    }

    String unit() {
        return dates == null ? roles.timeUnit() : unit.label();
    }

    boolean mayBeRounded() {
        return unit == DateUnit.SECONDS;
    }

    /** Copies times to {@code target[0…]}. A missing one is NaN. */
    void copy(Batch batch, int from, int count, double[] target) {
        if (dates == null) {
            batch.copy(place, from, count, target, 0);
            return;
        }
        for (int k = 0; k < count; k++) {
            OffsetDateTime moment = batch.moment(from + k);
            target[k] = moment == null ? Double.NaN : dates.convert(dates.seconds(moment), unit);
        }
    }

    /** Passes over what has no place among the times. The pass that reads the rows counts or refuses it. */
    @Override
    public <T extends Tally<T>> T gather(T tally) {
        double[] times = new double[Batch.PIECE];
        double previous = Double.NaN;
        String episode = null;
        long seen = 0;
        for (Batch batch : known) {
            for (int from = 0, count; from < batch.rows(); from += count, seen += count) {
                Progress.checkInterrupt();
                count = Math.min(times.length, batch.rows() - from);
                copy(batch, from, count, times);
                for (int k = 0; k < count; k++) {
                    String label = batch.label(from + k);
                    if (label == null || !Double.isFinite(times[k])) {
                        continue;
                    }
                    try {
                        tally.see(label.equals(episode) ? previous : Double.NaN, times[k]);
                    } catch (DataException fault) {
                        throw at(seen + k, fault);
                    }
                    episode = label;
                    previous = times[k];
                }
            }
        }
        return tally;
    }

    /** Puts a row's place in front of what is wrong with its time. */
    DataException at(long row, DataException fault) {
        return CellRules.fault(Batch.place(row), roles.name(roles.time()), fault.getMessage());
    }
}
