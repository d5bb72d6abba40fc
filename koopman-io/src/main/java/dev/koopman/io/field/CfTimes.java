package dev.koopman.io.field;

import dev.koopman.io.array.Attributes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The meaning of a file's times, from units such as "days since 1800-01-01" and a calendar. The data counts in the
 * file's unit or in the model's, or in whole calendar months since the first time where the times are monthly.
 */
public final class CfTimes {
    private static final String MONTHS = "months";
    private static final Pattern UNITS = Pattern.compile(
            "(?i)\\s*(\\w+) +since +(-?\\d{1,6})-(\\d\\d?)-(\\d\\d?)"
                    + "(?:[ T]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)? *(?:Z|UTC|GMT|([-+])(\\d\\d?)(?::?(\\d\\d))?)?\\s*");
    private static final double SECONDS_IN_DAY = 86_400;

    /** The 28th lies 0.87 of the way through January and 0.96 through February, and they are a month apart. */
    private static final double MONTH_TOLERANCE = 0.1;

    /** Some 27 million years. A time beyond that is a code for none, and has no date. */
    private static final double MAX_DAYS = 1e10;

    private final String units;
    private final CfCalendar calendar;
    private final long originDay;
    private final double originSeconds;
    private final double unitSeconds;

    /**
     * Times as the data counts them.
     *
     * @param toFile turns any such count into a number in the units of {@code file}
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Counted(double[] times, String unit, CfTimes file, DoubleUnaryOperator toFile) {}

    private CfTimes(Matcher parts, CfCalendar calendar, double unitSeconds) {
        units = parts.group().strip();
        this.calendar = calendar;
        this.unitSeconds = unitSeconds;
        IntToDoubleFunction part = group -> parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
        originDay = calendar.firstDay((long) (12 * part.applyAsDouble(2) + part.applyAsDouble(3) - 1))
                + (long) part.applyAsDouble(4)
                - 1;
        double zone =
                (3600 * part.applyAsDouble(9) + 60 * part.applyAsDouble(10)) * ("-".equals(parts.group(8)) ? -1 : 1);
        originSeconds = 3600 * part.applyAsDouble(5) + 60 * part.applyAsDouble(6) + part.applyAsDouble(7) - zone;
    }

    /** Returns nothing for times without a date, or in months or years, which need no calendar to be even. */
    static Optional<CfTimes> of(Attributes attributes) {
        Matcher parts = UNITS.matcher(attributes.text("units"));
        return parts.matches() && seconds(parts.group(1)) > 0
                ? CfCalendar.named(attributes.text("calendar"))
                        .map(calendar -> new CfTimes(parts, calendar, seconds(parts.group(1))))
                : Optional.empty();
    }

    public String units() {
        return units;
    }

    public String calendar() {
        return calendar.label();
    }

    /** Returns a time of another file in this one's units. */
    double from(CfTimes other, double time) {
        return time * (other.unitSeconds / unitSeconds)
                + ((double) (other.originDay - originDay) * SECONDS_IN_DAY + other.originSeconds - originSeconds)
                        / unitSeconds;
    }

    /** Takes the unit of the model that the data is for, or the empty string. */
    Counted count(double[] times, String modelUnit) {
        double[] days =
                Arrays.stream(times).filter(Double::isFinite).map(this::day).toArray();
        boolean even = IntStream.range(2, days.length).allMatch(k -> days[k] - days[k - 1] == days[1] - days[0]);
        // Times that are even as they stand, such as every 30 days, may look monthly for a while.
        boolean prefersMonths =
                modelUnit.isEmpty() ? !even || calendar == CfCalendar.THIRTY_DAY_MONTHS : modelUnit.equals(MONTHS);
        if (prefersMonths && areMonthly(days)) {
            double first = calendar.month(days[0]);
            double[] months = Arrays.stream(times)
                    .map(time -> Double.isFinite(time) ? monthsSince(first, day(time)) : time)
                    .toArray();
            return new Counted(months, MONTHS, this, monthsToFile(days, first));
        }
        boolean converts = seconds(modelUnit) > 0;
        double factor = converts ? seconds(modelUnit) / unitSeconds : 1;
        return new Counted(
                Arrays.stream(times).map(time -> time / factor).toArray(),
                converts ? modelUnit : units.replaceFirst(" .*", ""),
                this,
                time -> time * factor);
    }

    private boolean areMonthly(double[] days) {
        if (days.length == 0 || Arrays.stream(days).anyMatch(day -> Math.abs(day) > MAX_DAYS)) {
            return false;
        }
        double first = calendar.month(days[0]);
        double[] months =
                Arrays.stream(days).map(day -> calendar.month(day) - first).toArray();
        return Arrays.stream(months).allMatch(month -> Math.abs(month - Math.rint(month)) < MONTH_TOLERANCE)
                && Arrays.stream(months).map(Math::round).distinct().count()
                        == Arrays.stream(days).distinct().count();
    }

    /** Later months are stamped as the file's are: so many days from their starts, their middles or their ends. */
    private DoubleUnaryOperator monthsToFile(double[] days, double first) {
        long start = (long) Math.floor(first);
        double share = Stream.of(0.0, 0.5, 1.0)
                .min(Comparator.comparingLong(tried -> Arrays.stream(days)
                        .map(day -> day - calendar.day(start + (long) monthsSince(first, day), tried))
                        .distinct()
                        .count()))
                .orElseThrow();
        double offset = days[0] - calendar.day(start, share);
        return months -> {
            double whole = Math.floor(months);
            double day = calendar.day(start + (long) whole, share + months - whole) + offset;
            return ((day - (double) originDay) * SECONDS_IN_DAY - originSeconds) / unitSeconds;
        };
    }

    private double monthsSince(double first, double day) {
        return (double) Math.round(calendar.month(day) - first);
    }

    private double day(double time) {
        return (double) originDay + (time * unitSeconds + originSeconds) / SECONDS_IN_DAY;
    }

    /** Returns the length of a unit, or 0 if it has no fixed one. */
    private static double seconds(String unit) {
        return switch (unit.toLowerCase(Locale.ROOT).replaceFirst("(?<=..)s$", "")) {
            case "nanosecond", "ns" -> 1e-9;
            case "microsecond", "us" -> 1e-6;
            case "millisecond", "ms" -> 1e-3;
            case "second", "sec", "s" -> 1;
            case "minute", "min" -> 60;
            case "hour", "hr", "h" -> 3600;
            case "day", "d" -> SECONDS_IN_DAY;
            case "week" -> 7 * SECONDS_IN_DAY;
            default -> 0;
        };
    }
}
