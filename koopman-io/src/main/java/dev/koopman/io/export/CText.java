package dev.koopman.io.export;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Values as C99 source text, in ASCII alone. */
final class CText {
    /** The most bytes of a name. Every C99 compiler takes a string of this length. */
    private static final int MAX_BYTES = 4095;

    private static final int LINE_LENGTH = 110;

    private CText() {}

    /** Returns a literal that reads back as the same double, and can stand beside any operator. */
    static String number(double value) {
        String text = Double.isNaN(value) ? "NAN" : Double.toString(value).replace("Infinity", "HUGE_VAL");
        return text.startsWith("-") ? "(" + text + ")" : text;
    }

    /** Returns a literal of a text's UTF-8 bytes that has no trigraph, and is safe inside a comment too. */
    static String string(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        StringBuilder literal = new StringBuilder("\"");
        for (int i = 0; i < Math.min(bytes.length, MAX_BYTES); i++) {
            int unit = bytes[i] & 0xFF;
            boolean plain = unit >= ' ' && unit <= '~' && "\"\\?*".indexOf(unit) < 0;
            literal.append(plain ? Character.toString(unit) : String.format(Locale.ROOT, "\\%03o", unit));
        }
        return literal.append('"').toString();
    }

    /** Returns an initialiser, in lines of a length that an editor shows. */
    static String list(Stream<String> items) {
        StringBuilder text = new StringBuilder("{");
        int lineStart = 0;
        for (Iterator<String> rest = items.iterator(); rest.hasNext(); ) {
            String item = rest.next();
            if (lineStart == 0 || text.length() - lineStart + item.length() > LINE_LENGTH) {
                lineStart = text.length();
                text.append("\n   ");
            }
            text.append(' ').append(item).append(rest.hasNext() ? "," : "");
        }
        return text.append("\n}").toString();
    }

    /** Returns a template of this package with each {@code ${KEY}} replaced. A value is never searched for further keys. */
    static String fill(String template, Map<String, String> values) {
        try (InputStream in = Objects.requireNonNull(CText.class.getResourceAsStream(template), template)) {
            return Pattern.compile("\\$\\{(\\w+)}")
                    .matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                    .replaceAll(key ->
                            Matcher.quoteReplacement(Objects.requireNonNull(values.get(key.group(1)), key.group())));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
