package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.timeline.DateUnit;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.text.DateParser;
import dev.koopman.io.text.DateParser.Order;
import java.io.IOException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the order of day, month and year: the only one in which all dates exist, or else the only one that gives even
 * times. A year of two digits comes last unless the times are more even with it first.
 */
final class DateOrderScan {
    /** Dates without a year are taken to lie in the first of these, or in the second if they have a 29 February. */
    static final int COMMON_YEAR = 2001;

    private static final int LEAP_YEAR = 2004;

    /** Dates without a year that jump by more seconds than this, 300 days, have passed New Year. */
    static final double NEW_YEAR = 300 * DateUnit.DAYS.seconds();

    /** Steps that differ by more than this share are uneven. Those of months differ by 3 days in 31. */
    private static final double UNEVEN = 0.12;

    /** Times are even if at most one step in so many is not. */
    private static final int STEPS_PER_UNEVEN = 5;

    /** After so many days two months have ended, where a year that was taken for the day has shown itself. */
    private static final int ENOUGH_DAYS = 64;

    private static final Comparator<Reading> MOST_EVEN = Comparator.<Reading>comparingLong(
                    reading -> Math.min(reading.rises, reading.falls))
            .thenComparingLong(reading -> reading.uneven);

    private final DateParser parser = new DateParser();
    private final @Nullable Order given;
    private List<Reading> readings = List.of();
    private String example = "";
    private boolean ambiguous;
    private boolean lacksYear;
    private int days;
    private LocalDate lastDay = LocalDate.MIN;

    /**
     * How to read the dates.
     *
     * @param firstYear that of the first date, if it has none
     */
    record Verdict(Order order, int firstYear) {}

    /** What the dates are like in one order. */
    private static final class Reading {
        final Order order;
        double last = Double.NaN;
        double lastStep = Double.NaN;
        double span;
        long rises;
        long falls;
        long uneven;
        int newYears;
        int firstYear = COMMON_YEAR;

        Reading(Order order) {
            this.order = order;
        }

        void add(OffsetDateTime moment) {
            double step = (double) moment.toEpochSecond() + moment.getNano() / 1e9 - last;
            last = (double) moment.toEpochSecond() + moment.getNano() / 1e9;
            newYears += step < -NEW_YEAR ? 1 : step > NEW_YEAR ? -1 : 0;
            firstYear = moment.getMonthValue() == 2 && moment.getDayOfMonth() == 29 ? LEAP_YEAR - newYears : firstYear;
            if (Math.abs(step) > 0) {
                rises += step > 0 ? 1 : 0;
                falls += step < 0 ? 1 : 0;
                uneven += Math.abs(step - lastStep) > UNEVEN * Math.abs(step) ? 1 : 0;
                span += Math.abs(step);
                lastStep = step;
            }
        }
    }

    private DateOrderScan(@Nullable Order given) {
        this.given = given;
    }

    static Verdict settle(List<TableWithRoles> files, @Nullable Order given, List<Warning> warnings) {
        DateOrderScan scan = new DateOrderScan(given);
        for (TableWithRoles file : files) {
            if (file.hasTimes()
                    && (file.roles().type(file.roles().time()) == RawColumn.Type.TEXT
                            || !file.roles().times().parts().isEmpty())) {
                Failures.naming(file.name(), () -> scan.read(file));
            }
        }
        if (scan.readings.isEmpty()) {
            return new Verdict(given == null ? Order.DAY_FIRST : given, COMMON_YEAR);
        }
        Reading chosen = scan.choose(files.size() > 1, warnings);
        return new Verdict(chosen.order, chosen.firstYear);
    }

    /** Returns whether the whole file was read. */
    private boolean read(TableWithRoles file) throws IOException {
        readings.forEach(reading -> reading.last = Double.NaN);
        file.table().rewind();
        for (Chunk chunk = file.table().next();
                chunk != null;
                chunk = file.table().next()) {
            Progress.checkInterrupt();
            for (int row = 0; row < chunk.rows(); row++) {
                String cell = DateCells.text(file.roles().times(), chunk, row);
                if (cell != null && !see(file, cell)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns whether further dates may tell more. */
    private boolean see(TableWithRoles file, String cell) {
        if (!parser.matches(cell) || (parser.orders().isEmpty() && !parser.lacksYear())) {
            return false;
        }
        if (readings.isEmpty()) {
            Set<Order> orders = given != null
                    ? Set.of(given)
                    : parser.orders().isEmpty() ? Set.of(Order.DAY_FIRST) : parser.orders();
            readings = orders.stream().map(Reading::new).toList();
            lacksYear = parser.lacksYear();
        }
        List<Reading> possible = new ArrayList<>();
        Set<LocalDate> dates = new LinkedHashSet<>();
        for (Reading reading : readings) {
            parser.read(reading.order, LEAP_YEAR).ifPresent(moment -> {
                reading.add(moment);
                possible.add(reading);
                dates.add(moment.toLocalDate());
            });
        }
        if (possible.isEmpty()) {
            return false; // The reader of the dates names its place.
        }
        readings = possible;
        if (!ambiguous && dates.size() > 1) {
            ambiguous = true;
            example = file.name() + ", column "
                    + CellRules.quoted(file.roles().name(file.roles().time())) + ": " + CellRules.quoted(cell);
        }
        days += dates.contains(lastDay) ? 0 : 1;
        lastDay = dates.iterator().next();
        return lacksYear
                || (readings.size() > 1 && (days < ENOUGH_DAYS || yearLast().size() > 1));
    }

    private List<Reading> yearLast() {
        return readings.stream()
                .filter(reading -> reading.order != Order.YEAR_FIRST)
                .toList();
    }

    private Reading choose(boolean amongFiles, List<Warning> warnings) {
        List<Reading> ranked = readings.stream().sorted(MOST_EVEN).toList();
        Reading best = ranked.get(0);
        if (ranked.size() == 1 || !ambiguous || (days < 2 && !amongFiles)) {
            return readings.get(0); // Within a single day the order changes no step.
        }
        List<Reading> usual = yearLast();
        Reading second = ranked.get(1);
        boolean even = STEPS_PER_UNEVEN * best.uneven <= best.rises + best.falls;
        boolean inOrder = Math.min(best.rises, best.falls) == 0 && Math.min(second.rises, second.falls) > 0;
        if (MOST_EVEN.compare(best, second) < 0 && (even || inOrder) && !usual.equals(List.of(best))) {
            warnings.add(new Warning(
                    "date-order",
                    example + " was read " + flag(best.order)
                            + ", since that gives the most even times. If it is not, give --date-order"));
            return best;
        }
        if (usual.size() > 1) {
            throw new DataException(example + " may have the day or the month first, and no other date tells which: say"
                    + " --date-order day-first or --date-order month-first");
        }
        Reading yearFirst = readings.get(readings.size() - 1);
        if (MOST_EVEN.compare(yearFirst, usual.get(0)) <= 0 && yearFirst.span < usual.get(0).span) {
            warnings.add(new Warning(
                    "date-order",
                    example + " was read " + flag(usual.get(0).order)
                            + ". If it starts with the year, say --date-order year-first"));
        }
        return usual.get(0);
    }

    private static String flag(Order order) {
        return order.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
