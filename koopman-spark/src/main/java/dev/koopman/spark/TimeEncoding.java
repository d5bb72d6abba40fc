package dev.koopman.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.table.Roles;
import dev.koopman.api.timeline.DateUnit;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * What the times count.
 *
 * @param unit that of dates, or null for numbers
 * @param whole whether the dates are whole days or months apart, and so are counted by the calendar
 * @param origin the microsecond since 1970 from which other dates count
 */
record TimeEncoding(@Nullable DateUnit unit, boolean whole, long origin) implements Serializable {
    static final TimeEncoding NUMBERS = new TimeEncoding(null, false, 0);

    /** Dates that are not whole days apart count in seconds, until their step is known. */
    static TimeEncoding of(Frame frame) {
        int time = frame.roles.time();
        if (frame.roles.type(time) != RawColumn.Type.TIMESTAMP) {
            return NUMBERS;
        }
        Row found = Jobs.run(() -> frame.table
                .select(
                        col(Frame.alias(time)).cast(DataTypes.TimestampNTZType).as("t"),
                        micros(frame).as("m"))
                .selectExpr("m", "to_date(t) AS d", "3600 * hour(t) + 60 * minute(t) + extract(SECOND FROM t) AS s")
                .selectExpr("min(s) = max(s)", "min(day(d)) = max(day(d)) OR every(d = last_day(d))", "min(m)")
                .first());
        if (found.isNullAt(0)) {
            return new TimeEncoding(DateUnit.SECONDS, false, 0);
        }
        boolean days = found.getBoolean(0);
        return new TimeEncoding(DateUnit.of(days, days && found.getBoolean(1), 1, ""), days, found.getLong(2));
    }

    /** Returns the encoding that suits this one's usual step in seconds. */
    TimeEncoding atStep(double usualStep) {
        return new TimeEncoding(DateUnit.of(false, false, usualStep, ""), false, origin);
    }

    boolean mayBeRounded() {
        return unit == null || unit == DateUnit.SECONDS;
    }

    String unitName(Roles roles) {
        return unit == null ? roles.timeUnit() : unit.label();
    }

    /** Returns the seconds in one count of dates. */
    double seconds() {
        return unit == null ? 1 : unit.seconds();
    }

    Column counts(Frame frame) {
        if (unit == null) {
            return frame.values(frame.roles.time());
        }
        String time = Frame.alias(frame.roles.time());
        if (whole) {
            return expr(unit == DateUnit.DAYS
                            ? "unix_date(to_date(" + time + "))"
                            : "12 * year(" + time + ") + month(" + time + ") - 1")
                    .cast(DataTypes.DoubleType);
        }
        return micros(frame).minus(origin).cast(DataTypes.DoubleType).divide(1e6 * seconds());
    }

    String print(double count) {
        if (unit == null) {
            return Wording.exact(count);
        }
        if (whole) {
            return unit == DateUnit.DAYS
                    ? LocalDate.ofEpochDay((long) count).toString()
                    : YearMonth.of(0, 1).plusMonths((long) count).toString();
        }
        return Instant.EPOCH
                .plus(origin + Math.round(count * seconds() * 1e6), ChronoUnit.MICROS)
                .toString();
    }

    /** A time without a zone is counted from its fields, since Spark's own differences go through the session's zone. */
    private static Column micros(Frame frame) {
        String formula = frame.type(frame.roles.time()) instanceof TimestampType
                ? "unix_micros(#)"
                : "60000000L * (1440L * unix_date(CAST(# AS DATE)) + 60 * hour(#) + minute(#))"
                        + " + CAST(1000000 * extract(SECOND FROM #) AS BIGINT)";
        String time = Frame.alias(frame.roles.time());
        return expr(formula.replace(
                "#",
                frame.type(frame.roles.time()) instanceof DateType ? "CAST(" + time + " AS TIMESTAMP_NTZ)" : time));
    }
}
