package dev.koopman.io.read;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.table.Roles;
import dev.koopman.api.timeline.DateUnit;
import dev.koopman.api.timeline.Dates;
import dev.koopman.io.text.DateParser;
import dev.koopman.io.text.DateStyle;
import dev.koopman.io.write.TimeStyle;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the dates of all files, in whatever style they are written, as seconds since the first one. */
final class DateReader {
    /** So many numbers must read like 19580329 to be dates, unless their name says so. */
    private static final int NUMBERS_AS_DATES = 500;

    private final DateParser parser = new DateParser();
    private final Dates dates = new Dates();
    private final ClockChange clockChange = new ClockChange();
    private final ReadSettings settings;
    private DateOrderScan.Verdict verdict =
            new DateOrderScan.Verdict(DateParser.Order.DAY_FIRST, DateOrderScan.COMMON_YEAR);
    private @Nullable DateStyle style;
    private boolean zoned;
    private boolean withinDay = true;

    // Of the file that is being read.
    private String file = "";
    private @Nullable LocalTimes localTimes;
    private int year;
    private double last;

    DateReader(ReadSettings settings) {
        this.settings = settings;
    }

    Dates dates() {
        return dates;
    }

    ClockChange clockChange() {
        return clockChange;
    }

    /** Returns whether the times have no dates, and stay under 24 hours as a stopwatch's need not. */
    boolean tellsTimeOfDay() {
        return style != null && !style.hasDate() && withinDay;
    }

    /** Returns whether a file's times are dates. Nanoseconds since 1970 are, except for a model that counts in them. */
    boolean holdsDates(TableWithRoles table, TableOptions options) throws IOException {
        Roles roles = table.roles();
        RawColumn.Type type = roles.type(roles.time());
        if (type != RawColumn.Type.REAL || !roles.times().parts().isEmpty()) {
            return type != RawColumn.Type.EMPTY && type != RawColumn.Type.COMPLEX;
        }
        boolean namedDate = roles.isTimeNamedDate();
        List<String> cells = DateCells.first(table.table(), roles.time(), namedDate ? 1 : NUMBERS_AS_DATES);
        boolean countsDates = options.model()
                .map(model -> Stream.of(DateUnit.values())
                        .anyMatch(unit -> unit.label().equals(model.timeUnit())))
                .orElse(true);
        return !cells.isEmpty()
                && cells.stream()
                        .allMatch(cell -> DateCells.isNanoseconds(cell)
                                ? countsDates
                                : (cell.length() >= 8 || namedDate) && isCompactDate(cell));
    }

    void settleOrder(List<TableWithRoles> files, List<Warning> warnings) {
        verdict = DateOrderScan.settle(files, settings.dateOrder(), warnings);
    }

    void startFile(String name) {
        file = name;
        localTimes = settings.zone() == null ? null : new LocalTimes(settings.zone());
        year = verdict.firstYear();
        last = Double.NaN;
    }

    /** Returns a row's seconds since the first date, or NaN. {@code where} names a row, for an error. */
    double seconds(Roles roles, Chunk chunk, int row, IntFunction<String> where) {
        Function<String, DataException> fault =
                text -> CellRules.fault(where.apply(row), roles.name(roles.time()), text);
        OffsetDateTime moment = roles.type(roles.time()) == RawColumn.Type.TIMESTAMP
                ? ofStamp(chunk.timestamp(roles.time(), row))
                : ofText(DateCells.text(roles.times(), chunk, row), fault);
        if (moment == null) {
            return Double.NaN;
        }
        if (zoned || !Objects.requireNonNull(style).hasDate()) {
            return dates.seconds(moment);
        }
        if (localTimes != null) {
            LocalDateTime local = moment.toLocalDateTime();
            return dates.seconds(localTimes
                    .next(String.valueOf(TableScan.label(roles, chunk, row)), local)
                    .orElseThrow(() -> fault.apply("the clocks of " + settings.zone() + " skip " + local
                            + ", so the times are not in that zone")));
        }
        double seconds = dates.seconds(moment);
        clockChange.see(moment, seconds, () -> file + " " + where.apply(row));
        return seconds;
    }

    TimeStyle.@Nullable Calendar calendar(DateUnit unit) {
        return dates.origin().isEmpty() || style == null
                ? null
                : new TimeStyle.Calendar(dates.origin().get(), unit, dates.areMonthEnds(), style, settings.zone());
    }

    private boolean isCompactDate(String cell) {
        return parser.matches(cell)
                && parser.read(verdict.order(), year)
                        .filter(day -> day.getYear() >= 1600 && day.getYear() < 2200)
                        .isPresent();
    }

    private @Nullable OffsetDateTime ofStamp(@Nullable Temporal stamp) {
        if (stamp == null) {
            return null;
        }
        style = style == null ? DateStyle.iso(stamp) : style;
        zoned = stamp.isSupported(ChronoField.INSTANT_SECONDS);
        return Dates.moment(stamp);
    }

    private @Nullable OffsetDateTime ofText(@Nullable String cell, Function<String, DataException> fault) {
        if (cell == null) {
            return null;
        }
        Optional<OffsetDateTime> moment = parser.matches(cell) ? inItsYear() : Optional.empty();
        if (moment.isEmpty()) {
            throw fault.apply(CellRules.quoted(cell) + " is not a date or a time"
                    + (dates.origin().isEmpty()
                            ? ". Write it as 2024-03-29 14:30:00, or say --time none"
                            : " like those above it"));
        }
        if (style == null) {
            style = parser.style(verdict.order());
            zoned = parser.hasZone();
        }
        if (zoned != parser.hasZone() || style.hasDate() != parser.hasDate()) {
            throw fault.apply(CellRules.quoted(cell) + " differs from the first time in having a zone or a date");
        }
        withinDay = withinDay && moment.get().toLocalDate().equals(LocalDate.EPOCH);
        return moment.get();
    }

    /** Reads the parser's date. One without a year goes on past New Year. */
    private Optional<OffsetDateTime> inItsYear() {
        Optional<OffsetDateTime> moment = parser.read(verdict.order(), year);
        if (parser.lacksYear() && moment.isPresent()) {
            double step = (double) moment.get().toEpochSecond() - last;
            year += step < -DateOrderScan.NEW_YEAR ? 1 : step > DateOrderScan.NEW_YEAR ? -1 : 0;
            moment = parser.read(verdict.order(), year);
            last = moment.map(known -> (double) known.toEpochSecond()).orElse(last);
        }
        return moment;
    }
}
