package dev.koopman.io.read;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.table.CellRules;
import dev.koopman.api.table.DatePart;
import dev.koopman.api.table.Roles;
import dev.koopman.api.table.TableColumns.Looks;
import dev.koopman.api.table.TimeColumns;
import dev.koopman.io.text.DateParser;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Looks at columns that may hold dates, and joins a row's cells into the one text that {@link DateParser} reads. */
final class DateCells {
    /** Nanoseconds since 1970, from 1979 to 2096. A double would lose their last digits. */
    private static final Pattern NANOSECONDS = Pattern.compile("[3-9]\\d{17}|[1-3]\\d{18}");

    /** ISO 8601 writes a span of time as its start and its end. */
    private static final Pattern INTERVAL = Pattern.compile("\\d{4}-[^/]+/\\d{4}-[^/]+");

    private static final Pattern DOTTED_CLOCK = Pattern.compile("([01]?\\d|2[0-4])\\.[0-5]\\d\\.[0-5]\\d([.,]\\d+)?");
    private static final Pattern CLOCK_NAME = Pattern.compile("(?i).*(time|zeit|ora|heure|tid|aika|klo|clock).*");

    private DateCells() {}

    static Looks looks(RawTable table, int column) throws IOException {
        DateParser parser = new DateParser();
        String first = first(table, column, 1).stream().findFirst().orElse("");
        boolean matches = parser.matches(first);
        // 10.05.12 is a day too, so it is a clock only by its name, or where there is no such day.
        if (DOTTED_CLOCK.matcher(first).matches()
                && (!matches
                        || parser.read(DateParser.Order.DAY_FIRST, 0).isEmpty()
                        || CLOCK_NAME
                                .matcher(table.columns().get(column).name())
                                .matches())
                && followsDate(table, column)) {
            return Looks.TIME_OF_DAY;
        }
        if (!matches) {
            return Looks.OTHER;
        }
        return !parser.hasDate() ? Looks.TIME_OF_DAY : parser.hasTime() ? Looks.DATE_AND_TIME : Looks.DATE;
    }

    static boolean isNanoseconds(String cell) {
        return cell.length() >= 18 && NANOSECONDS.matcher(cell).matches();
    }

    /** Returns up to so many first cells of a column that are not missing. */
    static List<String> first(RawTable table, int column, int count) throws IOException {
        List<String> cells = new ArrayList<>();
        boolean stamps = table.columns().get(column).type() == RawColumn.Type.TIMESTAMP;
        table.rewind();
        for (Chunk chunk = table.next(); chunk != null; chunk = table.next()) {
            Progress.checkInterrupt();
            for (int row = 0; row < chunk.rows(); row++) {
                try {
                    Optional.ofNullable(
                                    stamps
                                            ? Objects.toString(chunk.timestamp(column, row), null)
                                            : cell(chunk, column, row))
                            .ifPresent(cells::add);
                } catch (DataException badCell) {
                    return cells; // It is refused later, if the column is in use.
                }
                if (cells.size() == count) {
                    return cells;
                }
            }
        }
        return cells;
    }

    /** Returns a row's time as text, or null if any of it is missing. Parts that make no date come back as they are. */
    static @Nullable String text(TimeColumns columns, Chunk chunk, int row) {
        String first = cell(chunk, columns.first(), row);
        if (first == null) {
            return null;
        }
        if (columns.timeOfDay() != Roles.NONE) {
            String clock = cell(chunk, columns.timeOfDay(), row);
            return clock == null ? null : first + " " + clock;
        }
        if (columns.parts().isEmpty()) {
            return isNanoseconds(first)
                    ? Instant.EPOCH.plusNanos(Long.parseLong(first)).toString()
                    : first;
        }
        Map<DatePart, String> parts = new EnumMap<>(DatePart.class);
        for (Map.Entry<DatePart, Integer> part : columns.parts().entrySet()) {
            String cell = cell(chunk, part.getValue(), row);
            if (cell == null) {
                return null;
            }
            parts.put(part.getKey(), cell);
        }
        try {
            String date = columns.parts().containsValue(columns.first()) ? date(parts) : first;
            return (date + " " + clock(parts)).strip();
        } catch (NumberFormatException | ArithmeticException | DateTimeException noDate) {
            return String.join("|", parts.values());
        }
    }

    private static String date(Map<DatePart, String> parts) {
        String month = parts.getOrDefault(DatePart.MONTH, "");
        boolean named = !month.isEmpty() && Character.isLetter(month.charAt(0));
        int day = parts.containsKey(DatePart.DAY) ? whole(parts, DatePart.DAY) : 1;
        if (!parts.containsKey(DatePart.YEAR)) {
            return month.isEmpty()
                    ? ""
                    : (named
                                    ? month
                                    : Month.of(whole(parts, DatePart.MONTH))
                                            .name()
                                            .substring(0, 3)) + " " + day;
        }
        int given = whole(parts, DatePart.YEAR);
        int year = given < 100 ? DateParser.fullYear(given) : given;
        if (month.isEmpty()) {
            return LocalDate.ofYearDay(year, whole(parts, DatePart.DAY_OF_YEAR)).toString();
        }
        return named
                ? day + " " + month + " " + year
                : LocalDate.of(year, whole(parts, DatePart.MONTH), day).toString();
    }

    /** A date without a year is known as one only by its clock, so it always gets one. */
    private static String clock(Map<DatePart, String> parts) {
        if (parts.containsKey(DatePart.HOUR_AND_MINUTE)) {
            int digits = whole(parts, DatePart.HOUR_AND_MINUTE);
            return twoDigits(digits / 100) + ":" + twoDigits(digits % 100);
        }
        if (!parts.containsKey(DatePart.HOUR)) {
            return parts.containsKey(DatePart.YEAR) ? "" : "00:00";
        }
        String seconds = parts.get(DatePart.SECOND);
        return twoDigits(whole(parts, DatePart.HOUR)) + ":" + twoDigits(whole(parts, DatePart.MINUTE))
                + (seconds == null ? "" : ":" + seconds.replaceFirst("^(?=\\d\\b)", "0"));
    }

    private static int whole(Map<DatePart, String> parts, DatePart part) {
        double value = Double.parseDouble(parts.getOrDefault(part, "0").replace(',', '.'));
        if (value != (int) value) {
            throw new ArithmeticException("a part of a date is whole");
        }
        return (int) value;
    }

    private static String twoDigits(int value) {
        return (value < 10 ? "0" : "") + value;
    }

    private static boolean followsDate(RawTable table, int column) throws IOException {
        DateParser parser = new DateParser();
        return column > 0
                && table.columns().get(column - 1).type() == RawColumn.Type.TEXT
                && first(table, column - 1, 1).stream().anyMatch(cell -> parser.matches(cell) && !parser.hasTime());
    }

    private static @Nullable String cell(Chunk chunk, int column, int row) {
        String cell = chunk.text(column, row);
        return cell == null || CellRules.isMissing(cell) ? null : startOfInterval(cell.strip());
    }

    private static String startOfInterval(String cell) {
        return cell.indexOf('/') > 0
                        && cell.indexOf('T') > 0
                        && INTERVAL.matcher(cell).matches()
                ? cell.substring(0, cell.indexOf('/'))
                : cell;
    }
}
