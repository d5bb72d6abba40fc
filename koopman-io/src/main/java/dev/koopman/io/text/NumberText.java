package dev.koopman.io.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.OptionalDouble;

/** Prints numbers in the fewest digits that read back as the same double. */
public final class NumberText {
    private NumberText() {}

    public static String format(double value) {
        String text = NumberOutput.toString(value, true);
        if (text.indexOf('E') >= 0) {
            return value == Math.rint(value) && Math.abs(value) < 1e15
                    ? Long.toString((long) value)
                    : text.replace(".0E", "E").replace('E', 'e');
        }
        return text.endsWith(".0") && !text.equals("-0.0") ? text.substring(0, text.length() - 2) : text;
    }

    /** Prints {@code 1+2j}, which Python's {@code complex} reads too. */
    public static String format(double real, double imag) {
        String second = format(imag);
        return format(real) + (second.startsWith("-") ? "" : "+") + second + "j";
    }

    /** Returns whether a text is a whole number that a double holds exactly. */
    public static boolean isWhole(String text) {
        int first = text.startsWith("-") ? 1 : 0;
        for (int i = first; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return text.length() > first && text.length() <= 15;
    }

    /** Returns the real number that a text with a decimal point is, if it is one. */
    public static OptionalDouble parse(String text) {
        double value = new NumberParser('.').real(text.toCharArray(), 0, text.length());
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
