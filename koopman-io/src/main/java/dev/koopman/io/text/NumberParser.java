package dev.koopman.io.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;

/**
 * Reads real and complex numbers with one decimal mark. It rewrites other spellings in Java's, so that the
 * conversion, correctly rounded, is a library's. Belongs to one thread.
 */
final class NumberParser {
    private static final int LONGEST = 1100;

    private final char mark;
    private final char otherMark;
    private final char[] plain = new char[LONGEST];
    private boolean javaSpelling;
    private double real;
    private double imag;
    private boolean complex;

    NumberParser(char mark) {
        this.mark = mark;
        javaSpelling = mark == '.';
        otherMark = mark == '.' ? ',' : '.';
    }

    /** Returns whether the characters in [from, to) are a number, which the other methods then give. */
    boolean parse(char[] text, int from, int to) {
        real = real(text, from, to);
        imag = 0;
        boolean isReal = !Double.isNaN(real);
        complex = !isReal && parseComplex(text, from, to);
        return complex || isReal;
    }

    double real() {
        return real;
    }

    double imag() {
        return imag;
    }

    boolean isComplex() {
        return complex;
    }

    /** Returns a real number, or NaN if the characters are not one. */
    double real(char[] text, int from, int to) {
        if (to - from > LONGEST || from == to) {
            return Double.NaN;
        }
        // Of what Java reads and we do not, only hexadecimal ends in a digit.
        if (javaSpelling && isDigit(text[to - 1]) && (to - from < 5 || !(isX(text[from + 1]) || isX(text[from + 2])))) {
            try {
                return JavaDoubleParser.parseDouble(text, from, to - from);
            } catch (NumberFormatException otherSpelling) {
                javaSpelling = false; // Exceptions are slow, and a file keeps to its spelling.
            }
        }
        return rewritten(text, from, to);
    }

    private double rewritten(char[] text, int from, int to) {
        int length = 0;
        int p = from;
        if (isSign(text[p])) {
            plain[length++] = text[p++] == '+' ? '+' : '-';
        }
        int first = p;
        while (p < to && isDigit(text[p])) {
            plain[length++] = text[p++];
        }
        int digits = p - first;
        if (p < to && digits >= 1 && digits <= 3 && text[first] != '0' && separatesThousands(text[p])) {
            char separator = text[p];
            while (p + 3 < to && text[p] == separator && allDigits(text, p + 1, p + 4)) {
                System.arraycopy(text, p + 1, plain, length, 3);
                length += 3;
                p += 4;
            }
        }
        if (p < to && text[p] == mark) {
            plain[length++] = '.';
            for (p++; p < to && isDigit(text[p]); digits++) {
                plain[length++] = text[p++];
            }
        }
        if (p + 1 < to && ((text[p] | 0x20) == 'e' || (text[p] | 0x20) == 'd')) {
            plain[length++] = 'e';
            if (isSign(text[++p]) && p + 1 < to) {
                plain[length++] = text[p++] == '+' ? '+' : '-';
            }
            while (p < to && isDigit(text[p])) {
                plain[length++] = text[p++];
            }
        }
        return p == to && digits > 0 ? JavaDoubleParser.parseDouble(plain, 0, length) : Double.NaN;
    }

    /** Reads {@code 1+2j}, {@code 1 - 2i}, {@code 2j} and NumPy's {@code (1+2j)}. */
    private boolean parseComplex(char[] text, int start, int end) {
        boolean bracketed = end - start > 2 && text[start] == '(' && text[end - 1] == ')';
        int from = bracketed ? start + 1 : start;
        int unit = (bracketed ? end - 1 : end) - 1;
        if (unit <= from || ((text[unit] | 0x20) != 'j' && (text[unit] | 0x20) != 'i')) {
            return false;
        }
        int sign = unit - 1;
        while (sign > from && !(isSign(text[sign]) && !Character.isLetter(text[sign - 1]))) {
            sign--;
        }
        if (sign == from) {
            real = 0;
            imag = real(text, from, unit);
        } else {
            real = real(text, from, text[sign - 1] == ' ' || text[sign - 1] == '+' ? sign - 1 : sign);
            imag = real(text, text[sign + 1] == ' ' ? sign + 2 : sign + 1, unit) * (text[sign] == '+' ? 1 : -1);
        }
        return !Double.isNaN(real) && !Double.isNaN(imag);
    }

    private boolean separatesThousands(char c) {
        return c == otherMark || c == '\'' || c == '’' || Character.isSpaceChar(c);
    }

    private static boolean allDigits(char[] text, int from, int to) {
        for (int p = from; p < to; p++) {
            if (!isDigit(text[p])) {
                return false;
            }
        }
        return true;
    }

    private static boolean isX(char c) {
        return c == 'x' || c == 'X';
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    /** Word processors turn a minus into U+2212 or an en dash. */
    private static boolean isSign(char c) {
        return c == '-' || c == '+' || c == '−' || c == '–';
    }
}
