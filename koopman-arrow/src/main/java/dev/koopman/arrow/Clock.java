package dev.koopman.arrow;

import dev.koopman.api.format.RawColumn;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives times as numbers. Timestamps count from the first, in seconds, or in days or months if that is the step. */
final class Clock {
    private static final double DAY = 86_400;
    private static final double MONTH = 2_629_746;

    private final Roles roles;
    private final boolean dates;
    private @Nullable OffsetDateTime origin;
    private double unit = 1;

    /** Takes the batches that show where timestamps start and how they are spaced. */
    Clock(Roles roles, List<Batch> known) {
        this.roles = roles;
        dates = roles.type(roles.time) == RawColumn.Type.TIMESTAMP;
        boolean months = true;
        for (Batch batch : known) {
            for (int row = 0; dates && months && row < batch.rows(); row++) {
                OffsetDateTime moment = batch.moment(row);
                origin = origin == null ? moment : origin;
                months = moment == null || origin == null || isWholeMonths(origin, moment);
            }
        }
        if (dates) {
            double usual = Timeline.usualStep(this, known);
            unit = !(usual >= 0.95 * DAY) ? 1 : months ? MONTH : DAY;
        }
    }

    String unit() {
        return !dates ? roles.timeUnit() : unit == 1 ? "s" : unit == DAY ? "days" : "months";
    }

    /** Copies times to {@code target[0…]}. A missing one is NaN. */
    void copy(Batch batch, int from, int count, double[] target) {
        if (!dates) {
            batch.copy(roles.schema.timeColumn(), from, count, target, 0);
            return;
        }
        for (int k = 0; k < count; k++) {
            OffsetDateTime moment = batch.moment(from + k);
            target[k] = moment == null ? Double.NaN : time(moment);
        }
    }

    /** Whole days and months are counted, however long a change of clocks or a month made them. */
    private double time(OffsetDateTime moment) {
        OffsetDateTime first = origin == null ? moment : origin;
        origin = first;
        double seconds =
                (double) (moment.toEpochSecond() - first.toEpochSecond()) + (moment.getNano() - first.getNano()) / 1e9;
        boolean whole = unit == DAY ? isWholeDays(first, moment) : (unit == MONTH && isWholeMonths(first, moment));
        return whole ? Math.rint(seconds / unit) : seconds / unit;
    }

    private static boolean isWholeDays(OffsetDateTime first, OffsetDateTime moment) {
        return moment.toLocalTime().equals(first.toLocalTime());
    }

    private static boolean isWholeMonths(OffsetDateTime first, OffsetDateTime moment) {
        return isWholeDays(first, moment)
                && (moment.getDayOfMonth() == first.getDayOfMonth() || (endsMonth(first) && endsMonth(moment)));
    }

    private static boolean endsMonth(OffsetDateTime moment) {
        return moment.getDayOfMonth() == moment.toLocalDate().lengthOfMonth();
    }
}
