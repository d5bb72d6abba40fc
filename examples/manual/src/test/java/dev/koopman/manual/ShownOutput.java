package dev.koopman.manual;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Compares the output that a page shows with the real one. */
final class ShownOutput {
    private static final String GAP = "...";
    private static final Pattern TOKEN = Pattern.compile("\\.\\.\\.|-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?|\\p{L}+|\\S");
    private static final Pattern NUMBER = Pattern.compile("-?\\d.*");

    private ShownOutput() {}

    /** Says whether the texts agree, but for white space, for what {@code ...} stands for, and for rounding. */
    static boolean matches(String shown, String real) {
        List<String> tokens = tokens(real);
        boolean[] reached = new boolean[tokens.size() + 1]; // Whether what is shown so far can end before each token.
        reached[0] = true;
        for (String token : tokens(shown)) {
            boolean[] next = new boolean[reached.length];
            for (int i = 0; i < next.length; i++) {
                next[i] = token.equals(GAP)
                        ? reached[i] || (i > 0 && next[i - 1])
                        : i > 0 && reached[i - 1] && agrees(token, tokens.get(i - 1));
            }
            reached = next;
        }
        return reached[tokens.size()];
    }

    /** A whole number is exact. Any other may be off by one in its last digit, since another machine may round so. */
    private static boolean agrees(String shown, String real) {
        if (shown.matches("-?\\d+")
                || !NUMBER.matcher(shown).matches()
                || !NUMBER.matcher(real).matches()) {
            return shown.equals(real);
        }
        BigDecimal value = new BigDecimal(shown);
        return value.subtract(new BigDecimal(real)).abs().compareTo(value.ulp()) <= 0;
    }

    private static List<String> tokens(String text) {
        return TOKEN.matcher(text).results().map(MatchResult::group).toList();
    }
}
