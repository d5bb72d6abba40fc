package dev.koopman.io.field;

import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The calendars of section 4.4 of the CF conventions. Months count from January of the year 0, and days from any origin. */
enum CfCalendar {
    /** Julian up to October 1582, and Gregorian after it. */
    STANDARD("standard", "gregorian", ""),
    PROLEPTIC_GREGORIAN("proleptic_gregorian"),
    JULIAN("julian"),
    NO_LEAP("noleap", "365_day"),
    ALL_LEAP("all_leap", "366_day"),
    THIRTY_DAY_MONTHS("360_day");

    private static final long NOVEMBER_1582 = 1582 * 12 + 10;

    /** The Julian 1 January of the year 0, in days since the Gregorian 1 January 1970. */
    private static final long JULIAN_ORIGIN = -719_530;

    private final String names;

    CfCalendar(String... names) {
        this.names = String.join("|", names);
    }

    static Optional<CfCalendar> named(String name) {
        return Arrays.stream(values())
                .filter(calendar -> name.toLowerCase(Locale.ROOT).matches(calendar.names))
                .findFirst();
    }

    String label() {
        return names.replaceFirst("\\|.*", "");
    }

    long firstDay(long month) {
        long year = Math.floorDiv(month, 12);
        Month ofYear = Month.of(Math.floorMod(month, 12) + 1);
        return switch (this) {
            case STANDARD -> (month < NOVEMBER_1582 ? JULIAN : PROLEPTIC_GREGORIAN).firstDay(month);
            case PROLEPTIC_GREGORIAN ->
                LocalDate.of(Math.toIntExact(year), ofYear, 1).toEpochDay();
            case JULIAN ->
                JULIAN_ORIGIN + 365 * year + Math.floorDiv(year + 3, 4) + ofYear.firstDayOfYear(year % 4 == 0) - 1;
            case NO_LEAP -> 365 * year + ofYear.firstDayOfYear(false) - 1;
            case ALL_LEAP -> 366 * year + ofYear.firstDayOfYear(true) - 1;
            case THIRTY_DAY_MONTHS -> 30 * month;
        };
    }

    /** Returns the moment, in days, that is a share of the way through a month. */
    double day(long month, double share) {
        return (double) firstDay(month) + share * (double) (firstDay(month + 1) - firstDay(month));
    }

    /** Undoes {@link #day}, and returns the month plus the share. */
    double month(double day) {
        // No month has more than 31 days, so a step of this size never passes the one that is sought.
        long month = 0;
        while (day < (double) firstDay(month) || day >= (double) firstDay(month + 1)) {
            double steps = (day - (double) firstDay(month)) / 31;
            month += steps < 0 ? (long) Math.floor(steps) : Math.max(1, (long) steps);
        }
        return (double) month + (day - day(month, 0)) / (day(month, 1) - day(month, 0));
    }
}
