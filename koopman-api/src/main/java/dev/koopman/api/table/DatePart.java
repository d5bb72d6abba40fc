package dev.koopman.api.table;

import static dev.koopman.api.table.Roles.NONE;

import dev.koopman.api.format.RawColumn;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A part of a date or a time that has a column of its own, known by the column's name. */
public enum DatePart {
    YEAR("year|yr|yy|yyyy|jahr"),
    MONTH("month|mo|mon|mm|mnth|monat"),
    DAY("day|dd|dy|tag"),
    DAY_OF_YEAR("doy|day[ _]?of[ _]?year|jday|julian[ _]?day"),
    HOUR("hour|hh|hr|hour[ _]?ending|stunde"),
    HOUR_AND_MINUTE("hhmm|hrmn|hour[ _]?minute"),
    MINUTE("minutes?|min|mm|mn|mi"),
    SECOND("seconds?|sec|ss|sekunde");

    private final Pattern names;

    DatePart(String names) {
        this.names = Pattern.compile(names);
    }

    /**
     * Returns the columns of the parts that make a time together, from the largest part on, or none.
     *
     * @param afterDate whether another column has the date, so that only the time of day is sought
     */
    static Map<DatePart, Integer> find(ColumnNames names, int[] usable, boolean afterDate) {
        Map<DatePart, Integer> parts = new EnumMap<>(DatePart.class);
        if (!afterDate) {
            int year = YEAR.among(names, usable);
            int month = MONTH.among(names, usable);
            int day = DAY.among(names, usable);
            if (month != NONE && (day != NONE || year != NONE)) {
                parts.putAll(Map.of(YEAR, year, MONTH, month, DAY, day));
            }
            int dayOfYear = DAY_OF_YEAR.among(names, usable);
            if (year != NONE && dayOfYear != NONE && (month == NONE || day == NONE)) {
                parts.clear();
                parts.putAll(Map.of(YEAR, year, DAY_OF_YEAR, dayOfYear));
            }
            parts.values().removeIf(column -> column == NONE);
        }
        boolean hasDay = afterDate || parts.containsKey(DAY) || parts.containsKey(DAY_OF_YEAR);
        int hour = HOUR.among(names, usable);
        // Elsewhere than after the hour, min is a minimum and mm a month or a length.
        int minute = MINUTE.after(hour, names, usable);
        if (hasDay || (parts.isEmpty() && minute != NONE)) {
            parts.putAll(
                    hour == NONE
                            ? Map.of(HOUR_AND_MINUTE, HOUR_AND_MINUTE.among(names, usable))
                            : Map.of(HOUR, hour, MINUTE, minute, SECOND, SECOND.after(minute, names, usable)));
            parts.values().removeIf(column -> column == NONE);
        }
        return parts;
    }

    private int among(ColumnNames columns, int[] usable) {
        return IntStream.of(usable)
                .filter(column -> columns.type(column) == RawColumn.Type.REAL
                        || (this == MONTH && columns.type(column) == RawColumn.Type.TEXT))
                .filter(column ->
                        names.matcher(ColumnNames.stem(columns.get(column))).matches())
                .findFirst()
                .orElse(NONE);
    }

    private int after(int previous, ColumnNames columns, int[] usable) {
        return previous == NONE
                ? NONE
                : among(
                        columns,
                        IntStream.of(usable)
                                .filter(column -> column == previous + 1
                                        || ColumnNames.stem(columns.get(column)).equalsIgnoreCase(name()))
                                .toArray());
    }
}
