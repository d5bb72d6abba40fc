package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.table.Roles;
import dev.koopman.api.table.TableColumns;
import dev.koopman.api.timeline.DateUnit;
import dev.koopman.api.timeline.Dates;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.text.DateParser;
import dev.koopman.io.text.DateStyle;
import dev.koopman.io.write.TimeStyle;
import java.io.IOException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads the dates of all files, in whatever style they are written, as seconds since the first one. */
final class DateReader {
    private final DateParser parser = new DateParser();
    private final Dates dates = new Dates();
    private boolean dayFirst = true;
    private @Nullable DateStyle style;
    private boolean zoned;
    private boolean withinDay = true;

    @FunctionalInterface
    private interface CellTest {
        boolean goesOn(String cell);
    }

    static TableColumns.Looks looks(RawTable table, int column) throws IOException {
        DateParser parser = new DateParser();
        Optional<String> first = scan(table, column, cell -> false);
        if (first.isEmpty() || !parser.matches(first.get())) {
            return TableColumns.Looks.OTHER;
        }
        if (!parser.hasDate()) {
            return TableColumns.Looks.TIME_OF_DAY;
        }
        return parser.hasTime() ? TableColumns.Looks.DATE_AND_TIME : TableColumns.Looks.DATE;
    }

    Dates dates() {
        return dates;
    }

    /** Returns whether the times have no dates, and stay under 24 hours as a stopwatch's need not. */
    boolean tellsTimeOfDay() {
        return style != null && !style.hasDate() && withinDay;
    }

    /** Returns whether a file's times are dates. Numbers are if the first several hundred read like 19580329. */
    boolean holdsDates(TableWithRoles file) throws IOException {
        Roles roles = file.roles();
        RawColumn.Type type = roles.type(roles.time());
        if (type != RawColumn.Type.REAL) {
            return type == RawColumn.Type.TEXT || type == RawColumn.Type.TIMESTAMP;
        }
        boolean namedDate = roles.isTimeNamedDate();
        int[] found = {0};
        int enough = namedDate ? 1 : 500;
        scan(file.table(), roles.time(), cell -> {
            boolean date = (cell.length() >= 8 || namedDate)
                    && parser.matches(cell)
                    && parser.read(true)
                            .filter(day -> day.getYear() >= 1600 && day.getYear() < 2200)
                            .isPresent();
            found[0] = date ? found[0] + 1 : 0;
            return date && found[0] < enough;
        });
        return found[0] > 0;
    }

    /** Finds whether the day or the month comes first, from the first date in any file that can be read only one way. */
    void settleOrder(List<TableWithRoles> files, @Nullable Boolean given) {
        if (given != null) {
            dayFirst = given;
            return;
        }
        String doubt = "";
        for (TableWithRoles file : files) {
            if (!file.hasTimes() || file.roles().type(file.roles().time()) != RawColumn.Type.TEXT) {
                continue;
            }
            OrderTest test = new OrderTest();
            Failures.naming(file.name(), () -> scan(file.table(), file.roles().time(), test));
            if (test.settled) {
                return;
            }
            if (doubt.isEmpty() && !test.example.isEmpty() && (test.days > 1 || files.size() > 1)) {
                doubt = file.name() + ", column "
                        + CellRules.quoted(file.roles().name(file.roles().time())) + ": "
                        + CellRules.quoted(test.example);
            }
        }
        if (!doubt.isEmpty()) {
            throw new DataException(doubt + " may have the day or the month first, and no other date tells which: say"
                    + " --date-order day-first or --date-order month-first");
        }
    }

    /** Returns a row's seconds since the first date, or NaN. {@code where} names a row, for an error. */
    double seconds(Roles roles, Chunk chunk, int row, IntFunction<String> where) {
        if (roles.type(roles.time()) == RawColumn.Type.TIMESTAMP) {
            Temporal stamp = chunk.timestamp(roles.time(), row);
            if (stamp == null) {
                return Double.NaN;
            }
            style = style == null ? DateStyle.iso(stamp) : style;
            return dates.seconds(Dates.moment(stamp));
        }
        String cell = chunk.text(roles.time(), row);
        if (cell != null && roles.timeOfDay() != Roles.NONE) {
            String time = chunk.text(roles.timeOfDay(), row);
            cell = time == null || CellRules.isMissing(time) || CellRules.isMissing(cell) ? null : cell + " " + time;
        }
        if (cell == null || CellRules.isMissing(cell)) {
            return Double.NaN;
        }
        Optional<OffsetDateTime> moment = parser.matches(cell.strip()) ? parser.read(dayFirst) : Optional.empty();
        if (moment.isEmpty()) {
            throw CellRules.fault(
                    where.apply(row),
                    roles.name(roles.time()),
                    CellRules.quoted(cell) + " is not a date or a time"
                            + (dates.origin().isEmpty()
                                    ? ". Write it as 2024-03-29 14:30:00, or say --time none"
                                    : " like those above it"));
        }
        if (style == null) {
            style = parser.style(dayFirst);
            zoned = parser.hasZone();
        }
        if (zoned != parser.hasZone() || style.hasDate() != parser.hasDate()) {
            throw CellRules.fault(
                    where.apply(row),
                    roles.name(roles.time()),
                    CellRules.quoted(cell) + " differs from the first time in having a zone or a date");
        }
        withinDay = withinDay && moment.get().toLocalDate().equals(LocalDate.EPOCH);
        return dates.seconds(moment.get());
    }

    TimeStyle.@Nullable Calendar calendar(DateUnit unit) {
        return dates.origin().isEmpty() || style == null
                ? null
                : new TimeStyle.Calendar(dates.origin().get(), unit, dates.areMonthEnds(), style);
    }

    /** Shows a column's cells to a test until it has seen enough, and returns the cell at which it had. */
    private static Optional<String> scan(RawTable table, int column, CellTest test) throws IOException {
        table.rewind();
        for (Chunk chunk = table.next(); chunk != null; chunk = table.next()) {
            Progress.checkInterrupt();
            for (int row = 0; row < chunk.rows(); row++) {
                String cell = chunk.text(column, row);
                if (cell != null && !CellRules.isMissing(cell) && !test.goesOn(cell.strip())) {
                    return Optional.of(cell.strip());
                }
            }
        }
        return Optional.empty();
    }

    /** Looks for a date that settles the order. Within a single day the order changes no step. */
    private final class OrderTest implements CellTest {
        boolean settled;
        int days;
        String example = "";
        private LocalDate last = LocalDate.MIN;

        @Override
        public boolean goesOn(String cell) {
            if (!parser.matches(cell) || !parser.needsOrder()) {
                return false;
            }
            Optional<OffsetDateTime> asDayFirst = parser.read(true);
            Optional<OffsetDateTime> asMonthFirst = parser.read(false);
            if (asDayFirst.isEmpty() || asMonthFirst.isEmpty()) {
                dayFirst = asMonthFirst.isEmpty();
                settled = true;
                return false;
            }
            example = example.isEmpty() && !asDayFirst.equals(asMonthFirst) ? cell : example;
            days += asDayFirst.get().toLocalDate().equals(last) ? 0 : 1;
            last = asDayFirst.get().toLocalDate();
            return true;
        }
    }
}
