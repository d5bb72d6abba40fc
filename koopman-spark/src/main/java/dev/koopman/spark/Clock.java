package dev.koopman.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import dev.koopman.api.error.Wording;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** What the times count. Dates become whole counts, which a double holds exactly. */
enum Clock {
    NUMBERS,
    MICROSECONDS,
    DAYS,
    MONTHS;

    private static final double DAY = 86_400e6;

    /** A unit of time, and how many counts make one. */
    record Unit(String name, double counts) {}

    static boolean isCalendar(DataType type) {
        return type instanceof DateType || type instanceof TimestampType || type instanceof TimestampNTZType;
    }

    /** Dates at one time of day count in days, and on one day of the month in months, however long those were. */
    static Clock of(Roles roles) {
        if (!isCalendar(roles.type(roles.time))) {
            return NUMBERS;
        }
        Row found = Jobs.run(() -> roles.table
                .select(col(Roles.alias(roles.time))
                        .cast(DataTypes.TimestampNTZType)
                        .as("t"))
                .selectExpr("to_date(t) AS d", "3600 * hour(t) + 60 * minute(t) + extract(SECOND FROM t) AS s")
                .selectExpr("min(s) = max(s)", "min(day(d)) = max(day(d)) OR every(d = last_day(d))")
                .first());
        return found.isNullAt(0) || !found.getBoolean(0) ? MICROSECONDS : found.getBoolean(1) ? MONTHS : DAYS;
    }

    Column counts(Roles roles) {
        String time = Roles.alias(roles.time);
        return switch (this) {
            case NUMBERS -> roles.values(roles.time);
            case MICROSECONDS ->
                asDoubles(
                        roles.type(roles.time) instanceof TimestampType
                                ? "unix_micros(" + time + ")"
                                : "timestampdiff(MICROSECOND, TIMESTAMP_NTZ'1970-01-01 00:00:00', " + time + ")");
            case DAYS -> asDoubles("unix_date(to_date(" + time + "))");
            case MONTHS -> asDoubles("12 * year(" + time + ") + month(" + time + ") - 1");
        };
    }

    /** Chooses the unit, given the step in counts. */
    Unit unit(Roles roles, double step) {
        return switch (this) {
            case NUMBERS -> new Unit(roles.timeUnit(), 1);
            case MICROSECONDS -> step >= 0.99 * DAY ? new Unit("days", DAY) : new Unit("s", 1e6);
            case DAYS -> new Unit("days", 1);
            case MONTHS -> new Unit("months", 1);
        };
    }

    String print(double count) {
        return switch (this) {
            case NUMBERS -> Wording.exact(count);
            case MICROSECONDS ->
                Instant.EPOCH.plus((long) count, ChronoUnit.MICROS).toString();
            case DAYS -> LocalDate.ofEpochDay((long) count).toString();
            case MONTHS -> YearMonth.of(0, 1).plusMonths((long) count).toString();
        };
    }

    private static Column asDoubles(String sql) {
        return expr(sql).cast(DataTypes.DoubleType);
    }
}
