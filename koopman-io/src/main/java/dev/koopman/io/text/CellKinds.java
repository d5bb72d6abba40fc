package dev.koopman.io.text;

import dev.koopman.api.table.CellRules;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells what a cell looks like, before the decimal mark is known. Belongs to one thread. */
final class CellKinds {
    private static final Pattern GARBLED = Pattern.compile(
            "(?i)[-+−]?(inf|infinity|∞)|[-+−<>$€£(]{0,2} ?[.,]?\\d[-+−\\d.,;|'e\\s]*(\\)|[%‰€]|°.?| \\S{1,5})?");
    private static final Pattern FORMULA = Pattern.compile("(?s)'*[-=+@\t\r].*");

    private final NumberParser point = new NumberParser('.');
    private final NumberParser comma = new NumberParser(',');
    private final DateParser dates = new DateParser();
    private final boolean withUnits;
    private final Set<String> missingWords;
    private boolean complex;
    private String unit = "";

    CellKinds() {
        this(false, Set.of());
    }

    /** Takes whether a unit may follow a number, and further words that stand for no value. */
    CellKinds(boolean withUnits, Set<String> missingWords) {
        this.withUnits = withUnits;
        this.missingWords = missingWords;
    }

    /** What a cell looks like. */
    enum Kind {
        MISSING,
        /** The same number with either decimal mark. */
        PLAIN,
        /** A number only with a decimal point. */
        POINT,
        /** A number only with a decimal comma. */
        COMMA,
        /** A different number with each mark, such as 1,234. */
        EITHER,
        /** Meant as a number, but not one, such as 1.2.3. */
        GARBLED,
        DATE,
        TEXT;

        boolean isNumber() {
            return this == PLAIN || this == POINT || this == COMMA || this == EITHER;
        }

        /** Returns whether it is something that a name is not. */
        boolean isValue() {
            return this != MISSING && this != TEXT;
        }
    }

    /** Puts an apostrophe before a text that a spreadsheet would run as a formula. */
    static String guarded(String text) {
        return !NumberText.isWhole(text) && FORMULA.matcher(text).matches() ? "'" + text : text;
    }

    /** Undoes {@link #guarded}. */
    static String unguarded(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
    }

    Kind kind(String cell) {
        Optional<UnitLabels.Quantity> quantity = withUnits ? UnitLabels.quantity(cell) : Optional.empty();
        unit = quantity.map(UnitLabels.Quantity::unit).orElse("");
        Kind kind = missingWords.contains(cell)
                ? Kind.MISSING
                : plainKind(quantity.map(UnitLabels.Quantity::number).orElse(cell));
        return kind == Kind.TEXT && isDateAndNumber(cell) ? Kind.GARBLED : kind;
    }

    /** Returns the unit after the last cell's number, or the empty string. */
    String unit() {
        return unit;
    }

    /** Such a cell shows that the line was cut at the wrong delimiter. */
    private boolean isDateAndNumber(String cell) {
        int space = cell.lastIndexOf(' ');
        return space > 0
                && dates.matches(cell.substring(0, space).strip())
                && kind(cell.substring(space + 1)).isNumber();
    }

    private Kind plainKind(String cell) {
        complex = false;
        if (cell.length() > 1100) {
            return Kind.TEXT;
        }
        char[] text = cell.toCharArray();
        boolean withPoint = point.parse(text, 0, text.length);
        boolean withComma = comma.parse(text, 0, text.length);
        if (withPoint || withComma) {
            complex = withPoint ? point.isComplex() : comma.isComplex();
            if (withPoint && withComma) {
                return cell.indexOf('.') < 0 && cell.indexOf(',') < 0 ? Kind.PLAIN : Kind.EITHER;
            }
            return withPoint ? Kind.POINT : Kind.COMMA;
        }
        if (CellRules.isMissing(cell)) {
            return Kind.MISSING;
        }
        if (dates.matches(cell)) {
            return Kind.DATE;
        }
        return GARBLED.matcher(cell).matches() ? Kind.GARBLED : Kind.TEXT;
    }

    /** Returns whether the last cell was a complex number. */
    boolean wasComplex() {
        return complex;
    }
}
