package dev.koopman.io.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads dates and times of day. After {@link #matches}, the other methods speak of that text. For one thread. */
public final class DateParser {
    private static final String ZONE = "( ?(?:Z|UTC|GMT|(?:UTC|GMT)?[-+]\\d\\d(?::?\\d\\d)?))?(?:\\[[\\w/+-]+])?";

    // Both patterns have the groups that are named below.
    private static final Pattern SEPARATED = Pattern.compile(
            "(?:(\\d{1,4}|[a-z]{3,9})([-/.] ?| )(\\d{1,2}|[a-z]{3,9})(?:([-/.,] ?| )(\\d{1,4}))?)?"
                    + "(?:(^|T|_|,? +)(\\d{1,3})[:.](\\d\\d)(?:[:.](\\d\\d)(?:[.,](\\d{1,9})\\d*)?)?( ?[AP]M)?" + ZONE
                    + ")?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern COMPACT = Pattern.compile(
            "([12]\\d{3})()(\\d\\d)(?:()(\\d\\d)(?:([T_ :]?)(\\d\\d)(\\d\\d)(?:(\\d\\d)(?:[.,](\\d{1,9}))?)?"
                    + "( ?[AP]M)?" + ZONE + ")?)?");
    private static final int FIRST = 1;
    private static final int FIRST_SEPARATOR = 2;
    private static final int SECOND = 3;
    private static final int SECOND_SEPARATOR = 4;
    private static final int THIRD = 5;
    private static final int JOINER = 6;
    private static final int HOURS = 7;
    private static final int MINUTES = 8;
    private static final int SECONDS = 9;
    private static final int FRACTION = 10;
    private static final int HALF_DAY = 11;
    private static final int OFFSET = 12;

    private final Matcher separated = SEPARATED.matcher("");
    private final Matcher compact = COMPACT.matcher("");
    private Matcher match = separated;

    /** How to read a date whose parts may stand in several orders. */
    public enum Order {
        DAY_FIRST,
        MONTH_FIRST,
        YEAR_FIRST
    }

    /** Returns whether a text has the form of a date, a time of day, or both. */
    public boolean matches(String text) {
        if (text.length() < 4 || text.length() > 80) {
            return false;
        }
        match = separated;
        if (!separated.reset(text).matches()) {
            match = compact;
            return compact.reset(text).matches();
        }
        if (hasTime() && !hasUsualClock()) {
            return false;
        }
        if (!hasDate()) {
            return part(JOINER).isEmpty();
        }
        boolean named = isName(FIRST) || isName(SECOND);
        if (named && monthOf(part(isName(FIRST) ? FIRST : SECOND)) == 0) {
            return false;
        }
        if (part(THIRD).isEmpty()) {
            boolean dayAndMonth = hasTime()
                    && !(isName(FIRST) && isName(SECOND))
                    && (isName(FIRST) || part(FIRST).length() <= 2);
            return ((isYearFirst() || dayAndMonth) && "-/".contains(part(FIRST_SEPARATOR))) || (dayAndMonth && named);
        }
        int yearDigits = part(isYearFirst() ? FIRST : THIRD).length();
        return (yearDigits == 2 || yearDigits == 4)
                && !(isName(FIRST) && isName(SECOND))
                && (named
                        || (!part(FIRST_SEPARATOR).equals(" ")
                                && !part(SECOND_SEPARATOR).startsWith(",")));
    }

    public boolean hasDate() {
        return match.start(FIRST) >= 0;
    }

    public boolean hasTime() {
        return match.start(HOURS) >= 0;
    }

    public boolean hasZone() {
        return match.start(OFFSET) >= 0;
    }

    public boolean lacksYear() {
        return hasDate() && !isYearFirst() && part(THIRD).isEmpty();
    }

    /** Returns the orders that the date may be in, or none if its form settles that. With points, the month is not first. */
    public Set<Order> orders() {
        Set<Order> orders = EnumSet.noneOf(Order.class);
        if (hasDate() && !isYearFirst() && !isName(FIRST)) {
            if (!isName(SECOND) && !part(FIRST_SEPARATOR).startsWith(".")) {
                orders.add(Order.MONTH_FIRST);
            }
            if (isYearFirst(Order.YEAR_FIRST)) {
                orders.add(Order.YEAR_FIRST);
            }
        }
        if (!orders.isEmpty()) {
            orders.add(Order.DAY_FIRST);
        }
        return orders;
    }

    /**
     * Returns the moment, in UTC if it has no zone and on 1970-01-01 if it has no date, if there is such a day.
     *
     * @param year that of a date which lacks one
     */
    public Optional<OffsetDateTime> read(Order order, int year) {
        int hours = number(HOURS);
        String half = part(HALF_DAY).strip().toUpperCase(Locale.ROOT);
        if (hours > (!half.isEmpty() ? 12 : hasDate() ? 24 : 999) || number(MINUTES) > 59 || number(SECONDS) > 60) {
            return Optional.empty();
        }
        hours = half.isEmpty() ? hours : hours % 12 + (half.equals("PM") ? 12 : 0);
        int nanos = number(FRACTION);
        for (int digits = part(FRACTION).length(); digits < 9; digits++) {
            nanos *= 10;
        }
        try {
            LocalDateTime local = date(order, year)
                    .atStartOfDay()
                    .plusSeconds(3600L * hours + 60L * number(MINUTES) + number(SECONDS))
                    .withNano(nanos);
            return Optional.of(local.atOffset(offset().isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(offset())));
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }

    /** Returns the style that prints other moments like this one. */
    public DateStyle style(Order order) {
        String colon = match == compact ? "" : hasTime() ? separatorBefore(MINUTES) : ":";
        String half = part(HALF_DAY).isEmpty() ? "" : part(HALF_DAY).startsWith(" ") ? " a" : "a";
        String hours = (half.isEmpty() ? "H" : "h").repeat(part(HOURS).length() == 1 ? 1 : 2);
        String zone = offset().isEmpty() ? "XXX" : offset().contains(":") ? "xxx" : offset().length() > 3 ? "xx" : "x";
        return new DateStyle(
                hasDate() ? datePattern(order) : "",
                hasTime() ? literal(part(JOINER)) + hours + colon + "mm" : "",
                part(SECONDS).isEmpty() ? "" : colon + "ss",
                part(FRACTION).length(),
                half,
                hasZone() ? zone : "");
    }

    /** A clock has colons, or points if it has seconds and follows a whole date. */
    private boolean hasUsualClock() {
        String separator = separatorBefore(MINUTES);
        if (part(SECONDS).isEmpty()) {
            return separator.equals(":");
        }
        return separator.equals(separatorBefore(SECONDS))
                && (separator.equals(":") || !part(THIRD).isEmpty());
    }

    private String separatorBefore(int group) {
        return match.group().substring(match.start(group) - 1, match.start(group));
    }

    private LocalDate date(Order order, int otherwise) {
        if (!hasDate()) {
            return LocalDate.EPOCH;
        }
        if (isYearFirst(order)) {
            return LocalDate.of(year(FIRST), month(SECOND), part(THIRD).isEmpty() ? 1 : number(THIRD));
        }
        int year = lacksYear() ? otherwise : year(THIRD);
        return startsWithDay(order)
                ? LocalDate.of(year, month(SECOND), number(FIRST))
                : LocalDate.of(year, month(FIRST), number(SECOND));
    }

    private int year(int group) {
        return part(group).length() == 2 ? fullYear(number(group)) : number(group);
    }

    /** Takes two digits as a year from 1969 to 2068, as POSIX does. */
    public static int fullYear(int digits) {
        return digits + (digits < 69 ? 2000 : 1900);
    }

    private String datePattern(Order order) {
        String letters = isYearFirst(order) ? "uMd" : startsWithDay(order) ? "dMu" : "Mdu";
        boolean padded = part(FIRST).length() > 1
                && part(SECOND).length() > 1
                && part(THIRD).length() != 1;
        StringBuilder pattern = new StringBuilder();
        for (int group = FIRST; group <= THIRD && !part(group).isEmpty(); group += 2) {
            String letter = letters.substring(group / 2, group / 2 + 1);
            int width = letter.equals("u") || isName(group)
                    ? Math.min(4, part(group).length())
                    : padded ? 2 : 1;
            pattern.append(group == FIRST ? "" : literal(part(group - 1))).append(letter.repeat(width));
        }
        return pattern.toString();
    }

    private boolean startsWithDay(Order order) {
        return !isName(FIRST) && (isName(SECOND) || order != Order.MONTH_FIRST);
    }

    private boolean isYearFirst(Order order) {
        return isYearFirst()
                || (order == Order.YEAR_FIRST
                        && part(FIRST).length() == 2
                        && part(THIRD).length() == 2);
    }

    private boolean isYearFirst() {
        return match.end(FIRST) - match.start(FIRST) == 4 && !isName(FIRST);
    }

    private boolean isName(int group) {
        return !part(group).isEmpty() && Character.isLetter(part(group).charAt(0));
    }

    private String offset() {
        String zone = part(OFFSET);
        int sign = Math.max(zone.indexOf('+'), zone.indexOf('-'));
        return sign < 0 ? "" : zone.substring(sign);
    }

    private int month(int group) {
        return isName(group) ? monthOf(part(group)) : number(group);
    }

    private int number(int group) {
        return match.start(group) < 0 ? 0 : Integer.parseInt(part(group));
    }

    private String part(int group) {
        String text = match.group(group);
        return text == null ? "" : text;
    }

    private static int monthOf(String name) {
        for (Month month : Month.values()) {
            if (month.name().startsWith(name.toUpperCase(Locale.ROOT))) {
                return month.getValue();
            }
        }
        return 0;
    }

    private static String literal(String text) {
        return text.isEmpty() ? "" : "'" + text + "'";
    }
}
