package dev.koopman.io.text;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Locale;

/** Prints moments as a file did, with more detail only for one that needs it. Immutable. */
public final class DateStyle {
    private final String date;
    private final boolean hasTime;
    private final boolean hasSeconds;
    private final boolean hasZone;
    private final DateTimeFormatter usual;
    private final DateTimeFormatter detailed;

    /** Takes the patterns of the parts, each empty where the file has no such part. */
    DateStyle(String date, String minutes, String seconds, int fractionDigits, String halfDay, String zone) {
        this.date = date;
        hasTime = !minutes.isEmpty();
        hasSeconds = !seconds.isEmpty();
        hasZone = !zone.isEmpty();
        usual = formatter(date + minutes + seconds, fractionDigits, halfDay + zone);
        detailed = hasTime
                ? formatter(date + minutes + (minutes.contains(":") ? ":ss" : "ss"), 0, halfDay + zone)
                : formatter("uuuu-MM-dd'T'HH:mm:ss", 0, "");
    }

    /** Returns the ISO style for timestamps of this one's kind. */
    public static DateStyle iso(Temporal example) {
        boolean zoned = example.isSupported(ChronoField.INSTANT_SECONDS);
        return example instanceof LocalDate
                ? new DateStyle("uuuu-MM-dd", "", "", 0, "", "")
                : new DateStyle("uuuu-MM-dd", "'T'HH:mm", ":ss", 0, "", zoned ? "XXX" : "");
    }

    public boolean hasDate() {
        return !date.isEmpty();
    }

    public String format(OffsetDateTime moment) {
        boolean enough = hasTime
                ? hasSeconds || (moment.getSecond() == 0 && moment.getNano() == 0)
                : moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                        && (date.contains("d") || moment.getDayOfMonth() == 1);
        return (enough ? usual : detailed).format(moment);
    }

    /** Returns the moment without a zone if the file had none, and so for the time of day if steps are whole days. */
    public Temporal narrow(OffsetDateTime moment, boolean wholeDays) {
        if (hasZone) {
            return moment;
        }
        return wholeDays && !hasTime && moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toLocalDate()
                : moment.toLocalDateTime();
    }

    private static DateTimeFormatter formatter(String before, int fractionDigits, String after) {
        return new DateTimeFormatterBuilder()
                .appendPattern(before)
                .appendFraction(ChronoField.NANO_OF_SECOND, fractionDigits, 9, true)
                .appendPattern(after)
                .toFormatter(Locale.US);
    }
}
