package dev.koopman.io.text;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Knows units: in a row below the names, and after the numbers in cells. */
final class UnitLabels {
    private static final String UNIT =
            "%|°.*|(?i:m?secs?|seconds?|minutes?|min|hours?|days?|deg\\w*|volts?|amp(?:ere)?s?|watts?|met(?:er|re)s?|rpm|pp[mb]|psi[ag]?|a\\.u\\.|counts?|mph|knots?|lux|celsius|kelvin)"
                    + "|(?:1(?=/)|[pnuµμmchkMG]?(?:m|s|g|A|K|V|W|Wh|Ah|N|J|Pa|Hz|l|L|bar|rad|mol|Nm|Ohm|Ω|C|h|dB|dBm|lx))(?:[²³]|\\^-?\\d|\\d?[/·*].+)?|F|%RH";
    private static final Pattern AFTER_NUMBER = Pattern.compile(UNIT);

    /** TS and RN are what Campbell's loggers write below the time and the record's number. */
    private static final Pattern IN_ROW = Pattern.compile(UNIT + "|[(\\[].*[)\\]]|[-1]|TS|RN|yr|mo|dy|hr|mn|ft|nmi");

    /** Between spaces, a cell may also end in a comma. */
    private static final Pattern QUANTITY =
            Pattern.compile("([-+−]?[.,]?\\d[\\d.,]{0,40}?(?:[eE][-+]?\\d{1,4})?) ?([\\p{L}%°][^\\s,;]{0,11})?[,;]?");

    private static final Pattern IN_LINE = Pattern.compile(
            "(?<![\\w.:/])\\d[\\d.]{0,40}(?:[eE][-+]?\\d{1,4})? ?([\\p{L}%°][^\\s,;|\"]{0,11})(?![^\\s,;|\"])");

    private UnitLabels() {}

    /** A cell's number, still as text, and its unit, which may be empty. */
    record Quantity(String number, String unit) {}

    static boolean isInRowOfUnits(String cell) {
        return IN_ROW.matcher(cell).matches();
    }

    static boolean followANumberIn(String line) {
        return IN_LINE.matcher(line)
                .results()
                .anyMatch(found -> AFTER_NUMBER.matcher(found.group(1)).matches());
    }

    /** Parts a cell that has more than a number. */
    static Optional<Quantity> quantity(String cell) {
        Matcher parts = QUANTITY.matcher(cell);
        if (!parts.matches() || parts.end(1) == cell.length()) {
            return Optional.empty();
        }
        String unit = Objects.requireNonNullElse(parts.group(2), "");
        return unit.isEmpty() || AFTER_NUMBER.matcher(unit).matches()
                ? Optional.of(new Quantity(parts.group(1), unit))
                : Optional.empty();
    }
}
