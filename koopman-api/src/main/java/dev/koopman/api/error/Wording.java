package dev.koopman.api.error;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** The pieces of which error messages and warnings are made, so that a plugin's read like the rest. */
public final class Wording {
    /** So many names fill about one line of a message. */
    private static final int MAX_LISTED = 12;

    private Wording() {}

    /** Returns "1 row" or "1,200 rows". */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** Returns the value to six significant digits. */
    public static String number(double value) {
        return Double.isFinite(value)
                ? exact(new BigDecimal(value).round(new MathContext(6)).doubleValue())
                : Double.toString(value);
    }

    /** Returns the shortest plain text that parses back to the value. */
    public static String exact(double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return Double.toString(value).replace(".0E", "E").replace('E', 'e');
    }

    /** Joins the names with commas, cutting a long list short. */
    public static String list(Collection<String> names) {
        String first = names.stream().limit(MAX_LISTED).collect(Collectors.joining(", "));
        return names.size() > MAX_LISTED ? first + " and " + (names.size() - MAX_LISTED) + " more" : first;
    }

    /** Returns a sentence that offers the valid names nearest to a wrong one, then all that there are. */
    public static String alternatives(String wrong, Collection<String> valid) {
        if (valid.isEmpty()) {
            return "There are none.";
        }
        int best = valid.stream().mapToInt(name -> distance(wrong, name)).min().orElseThrow();
        String all = "Valid names: " + String.join(", ", valid) + ".";
        if (best > Math.max(2, wrong.length() / 3)) {
            return all;
        }
        return valid.stream()
                .filter(name -> distance(wrong, name) == best)
                .collect(Collectors.joining(" or ", "Did you mean ", "? " + all));
    }

    /** The edit distance, ignoring case, with a swap of neighbours as one edit. */
    private static int distance(String first, String second) {
        String a = first.substring(0, Math.min(64, first.length())).toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
