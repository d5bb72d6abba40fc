package dev.koopman.api.table;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which cells are missing and which cannot be used, and how a message shows one. */
public final class CellRules {
    /** The fault of a row that has values, in a table with episodes. */
    public static final String NO_LABEL = "the row has no episode label";

    private static final Set<String> MISSING = Set.of(
            "",
            "-",
            "--",
            "---",
            "–",
            "—",
            ".",
            "?",
            "na",
            "n/a",
            "n.a.",
            "<na>",
            "nan",
            "-nan",
            "+nan",
            "nat",
            "null",
            "\\n",
            "none",
            "nil",
            "missing",
            "#n/a",
            "#na",
            "#nv",
            "#div/0!",
            "#value!",
            "#num!",
            "1.#qnan",
            "1.#ind",
            "-1.#ind",
            "-nan(ind)",
            "nan+nanj",
            "(nan+nanj)",
            "nan+0j",
            "(nan+0j)",
            "nan+nani",
            "nan+0i");

    private CellRules() {}

    /** Returns a cell in quotes and cut short, for a message. */
    public static String quoted(String cell) {
        String shown = cell.length() > 40 ? cell.substring(0, 40) + "…" : cell;
        return "\"" + shown.replaceAll("\\p{Cc}", " ") + "\"";
    }

    /** Returns whether a cell is one of the usual spellings of a missing value. */
    public static boolean isMissing(String cell) {
        return cell.length() <= 10 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Reads true as 1, false as 0 and a missing value as NaN. Any other text gives nothing. */
    public static OptionalDouble ofSwitch(@Nullable String cell) {
        if (cell == null || isMissing(cell)) {
            return OptionalDouble.of(Double.NaN);
        }
        return cell.equalsIgnoreCase("true")
                ? OptionalDouble.of(1)
                : cell.equalsIgnoreCase("false") ? OptionalDouble.of(0) : OptionalDouble.empty();
    }

    /** Returns whether a number can be used. NaN cannot, but is missing and no fault. */
    public static boolean isSound(double value, boolean isWeight) {
        return value >= (isWeight ? 0 : -Double.MAX_VALUE) && value <= Double.MAX_VALUE;
    }

    /** Says what is wrong with a number that is neither sound nor NaN. */
    public static String unsound(double value) {
        return Wording.number(value) + (Double.isFinite(value) ? " is a negative weight" : " is not a finite number");
    }

    /** Returns the error for a cell, given its row's place, such as "line 14". */
    public static DataException fault(String place, String column, String fault) {
        return new DataException(place + ", column " + quoted(column) + ": " + fault);
    }
}
