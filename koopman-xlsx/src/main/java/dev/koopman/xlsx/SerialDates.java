package dev.koopman.xlsx;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints a count of days as a date or a time, if its cell's format shows it so (ECMA-376, sections 18.8.30 and 18.8.31). */
final class SerialDates {
    private static final double MILLISECONDS_IN_DAY = 86_400_000;

    /** The count of 1 January 10000, which Excel does not show as a date. */
    private static final double END_OF_DATES = 2_958_466;

    /** A text table's stopwatch counts up to 999 hours. */
    private static final double MAX_STOPWATCH_DAYS = 999 / 24.0;

    /** Excel takes 1900 for a leap year. This is the count of its 29 February. */
    private static final int FALSE_LEAP_DAY = 60;

    /** What is not a code for a part of a date: quoted and escaped text, padding, colours, locales and conditions. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|am/pm");

    private final boolean from1904;
    private final Map<String, Shown> shownByFormat = new HashMap<>();

    private enum Shown {
        NUMBER,
        DATE,
        TIME,
        DATE_AND_TIME
    }

    SerialDates(boolean from1904) {
        this.from1904 = from1904;
    }

    /** Returns the ISO text, to the millisecond as Excel keeps it, or nothing for a plain number. */
    Optional<String> text(double days, @Nullable Integer formatId, @Nullable String format) {
        Shown shown =
                format == null ? shownByLocale(formatId) : shownByFormat.computeIfAbsent(format, SerialDates::shownBy);
        if (shown == Shown.NUMBER || !(Math.abs(days) < END_OF_DATES) || (shown == Shown.TIME && days < 0)) {
            return Optional.empty();
        }
        Duration elapsed = Duration.ofMillis(Math.round(days * MILLISECONDS_IN_DAY));
        if (shown == Shown.TIME && days < MAX_STOPWATCH_DAYS) {
            String clock = LocalTime.MIDNIGHT.plus(elapsed).format(DateTimeFormatter.ISO_LOCAL_TIME);
            return Optional.of((elapsed.toHours() < 10 ? "0" : "") + elapsed.toHours() + clock.substring(2));
        }
        LocalDate origin = from1904
                ? LocalDate.of(1904, 1, 1)
                : LocalDate.of(1899, 12, days >= 1 && days < FALSE_LEAP_DAY ? 31 : 30);
        LocalDateTime moment = origin.atStartOfDay().plus(elapsed);
        boolean dateAlone = shown == Shown.DATE && moment.toLocalTime().equals(LocalTime.MIDNIGHT);
        return Optional.of(
                moment.toLocalDate() + (dateAlone ? "" : " " + moment.format(DateTimeFormatter.ISO_LOCAL_TIME)));
    }

    private static Shown shownBy(String format) {
        String codes = LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
        boolean time = codes.contains("h") || codes.contains("s") || codes.contains("[m");
        // An m is the month, unless it stands with hours or seconds.
        boolean date = codes.contains("y") || codes.contains("d") || (codes.contains("m") && !time);
        if (date) {
            return time ? Shown.DATE_AND_TIME : Shown.DATE;
        }
        return time ? Shown.TIME : Shown.NUMBER;
    }

    /** Chinese, Japanese and Korean files have formats that are known by their number alone. */
    private static Shown shownByLocale(@Nullable Integer id) {
        if (id == null || id < 27 || id > 58 || (id > 36 && id < 50)) {
            return Shown.NUMBER;
        }
        return id == 32 || id == 33 ? Shown.TIME : Shown.DATE;
    }
}
