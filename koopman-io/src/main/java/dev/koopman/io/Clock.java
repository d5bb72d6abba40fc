package dev.koopman.io;

import static dev.koopman.io.ColumnNames.NONE;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import dev.koopman.io.TimeStyle.Unit;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.text.Cells;
import dev.koopman.io.text.DateParser;
import dev.koopman.io.text.DateStyle;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the dates of all files into seconds since the first one, and notes whether they are whole days or months. */
final class Clock {
    private final DateParser parser = new DateParser();
    private boolean dayFirst = true;
    private @Nullable OffsetDateTime origin;
    private @Nullable DateStyle style;
    private boolean zoned;
    private boolean sameTimeOfDay = true;
    private boolean sameDayOfMonth = true;
    private boolean monthEnds = true;

    /** What the first cell of a column looks like. */
    enum Looks {
        DATE,
        TIME_OF_DAY,
        DATE_AND_TIME,
        OTHER
    }

    @FunctionalInterface
    private interface CellTest {
        boolean goesOn(String cell);
    }

    static Looks looks(Source source, int column) throws IOException {
        RawColumn.Type type = source.table().columns().get(column).type();
        if (type != RawColumn.Type.TEXT) {
            return type == RawColumn.Type.TIMESTAMP ? Looks.DATE_AND_TIME : Looks.OTHER;
        }
        DateParser parser = new DateParser();
        Optional<String> first = scan(source.table(), column, cell -> false);
        if (first.isEmpty() || !parser.matches(first.get())) {
            return Looks.OTHER;
        }
        return !parser.hasDate() ? Looks.TIME_OF_DAY : parser.hasTime() ? Looks.DATE_AND_TIME : Looks.DATE;
    }

    /** Returns whether a file's times are dates. Numbers are if the first several hundred read like 19580329. */
    boolean holdsDates(Roles roles) throws IOException {
        RawColumn.Type type = roles.names.type(roles.time);
        if (type != RawColumn.Type.REAL) {
            return type == RawColumn.Type.TEXT || type == RawColumn.Type.TIMESTAMP;
        }
        String stem = ColumnNames.stem(roles.names.get(roles.time));
        boolean namedDate = stem.contains("date") || stem.contains("month");
        int[] dates = {0};
        int enough = namedDate ? 1 : 500;
        scan(roles.source.table(), roles.time, cell -> {
            boolean date = (cell.length() >= 8 || namedDate)
                    && parser.matches(cell)
                    && parser.read(true)
                            .filter(day -> day.getYear() >= 1600 && day.getYear() < 2200)
                            .isPresent();
            dates[0] = date ? dates[0] + 1 : 0;
            return date && dates[0] < enough;
        });
        return dates[0] > 0;
    }

    /** Finds whether the day or the month comes first, from the first date in any file that can be read only one way. */
    void settleOrder(List<Roles> files, FileOptions.@Nullable DateOrder given) {
        if (given != null) {
            dayFirst = given == FileOptions.DateOrder.DAY_FIRST;
            return;
        }
        String doubt = "";
        for (Roles file : files) {
            if (file.time == NONE || file.names.type(file.time) != RawColumn.Type.TEXT) {
                continue;
            }
            OrderTest test = new OrderTest();
            Failures.naming(file.source.name(), () -> scan(file.source.table(), file.time, test));
            if (test.settled) {
                return;
            }
            if (doubt.isEmpty() && !test.example.isEmpty() && (test.days > 1 || files.size() > 1)) {
                doubt = file.source.name() + ", column " + Cells.quoted(file.names.get(file.time)) + ": "
                        + Cells.quoted(test.example);
            }
        }
        if (!doubt.isEmpty()) {
            throw new DataException(doubt + " may have the day or the month first, and no other date tells which: say"
                    + " --date-order day-first or --date-order month-first");
        }
    }

    /** Returns a row's seconds since the first date, or NaN. An error does not name the place. */
    double seconds(Roles roles, Chunk chunk, int row) {
        if (roles.names.type(roles.time) == RawColumn.Type.TIMESTAMP) {
            Temporal stamp = chunk.timestamp(roles.time, row);
            if (stamp == null) {
                return Double.NaN;
            }
            style = style == null ? DateStyle.iso(stamp) : style;
            return seconds(moment(stamp));
        }
        String cell = chunk.text(roles.time, row);
        if (cell != null && roles.timeOfDay != NONE) {
            String time = chunk.text(roles.timeOfDay, row);
            cell = time == null || Cells.isMissing(time) || Cells.isMissing(cell) ? null : cell + " " + time;
        }
        if (cell == null || Cells.isMissing(cell)) {
            return Double.NaN;
        }
        Optional<OffsetDateTime> moment = parser.matches(cell.strip()) ? parser.read(dayFirst) : Optional.empty();
        if (moment.isEmpty()) {
            throw new DataException(Cells.quoted(cell) + " is not a date or a time"
                    + (origin == null
                            ? ". Write it as 2024-03-29 14:30:00, or say --time none"
                            : " like those above it"));
        }
        if (style == null) {
            style = parser.style(dayFirst);
            zoned = parser.hasZone();
        }
        if (zoned != parser.hasZone() || style.hasDate() != parser.hasDate()) {
            throw new DataException(Cells.quoted(cell) + " differs from the first time in having a zone or a date");
        }
        return seconds(moment.get());
    }

    /** Chooses the unit, given the usual step in seconds (NaN if there is none) and the model's unit if any. */
    Unit unit(double usualStep, String modelUnit) {
        boolean months = sameTimeOfDay && (sameDayOfMonth || monthEnds);
        for (Unit unit : Unit.values()) {
            if (unit.label.equals(modelUnit) && (months || unit != Unit.MONTHS)) {
                return unit;
            }
        }
        if (Double.isNaN(usualStep)) {
            return Unit.DAYS;
        }
        return months ? Unit.MONTHS : sameTimeOfDay || usualStep >= 0.99 * Unit.DAYS.seconds ? Unit.DAYS : Unit.SECONDS;
    }

    /** Converts seconds. Whole days and months are counted, however long a change of clocks or a month made them. */
    double convert(double seconds, Unit unit) {
        double time = seconds / unit.seconds;
        return unit != Unit.SECONDS && sameTimeOfDay ? Math.rint(time) : time;
    }

    TimeStyle.@Nullable Calendar calendar(Unit unit) {
        return origin == null || style == null ? null : new TimeStyle.Calendar(origin, unit, monthEnds, style);
    }

    private double seconds(OffsetDateTime moment) {
        OffsetDateTime first = origin == null ? moment : origin;
        origin = first;
        sameTimeOfDay &= moment.toLocalTime().equals(first.toLocalTime());
        sameDayOfMonth &= moment.getDayOfMonth() == first.getDayOfMonth();
        monthEnds &= moment.getDayOfMonth() == moment.toLocalDate().lengthOfMonth();
        return (moment.toEpochSecond() - first.toEpochSecond()) + (moment.getNano() - first.getNano()) / 1e9;
    }

    private static OffsetDateTime moment(Temporal stamp) {
        if (stamp instanceof LocalDate date) {
            return date.atStartOfDay().atOffset(ZoneOffset.UTC);
        }
        if (stamp instanceof LocalDateTime local) {
            return local.atOffset(ZoneOffset.UTC);
        }
        return stamp instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : OffsetDateTime.from(stamp);
    }

    /** Shows a column's cells to a test until it has seen enough, and returns the cell at which it had. */
    private static Optional<String> scan(RawTable table, int column, CellTest test) throws IOException {
        table.rewind();
        for (Chunk chunk = table.next(); chunk != null; chunk = table.next()) {
            Progress.checkInterrupt();
            for (int row = 0; row < chunk.rows(); row++) {
                String cell = chunk.text(column, row);
                if (cell != null && !Cells.isMissing(cell) && !test.goesOn(cell.strip())) {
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
