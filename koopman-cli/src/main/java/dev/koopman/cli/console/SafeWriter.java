package dev.koopman.cli.console;

import java.io.IOException;
import java.io.Writer;
import java.util.Locale;

/**
 * Spells out the characters with which text from a file could steer a terminal. The spelling is JSON's own escape, so
 * JSON that passes through keeps its meaning.
 */
public final class SafeWriter extends Writer {
    private final Writer target;
    private final Runnable beforeWriting;

    SafeWriter(Writer target, Runnable beforeWriting) {
        this.target = target;
        this.beforeWriting = beforeWriting;
    }

    /** Returns the text as it may stand within one line, so without tabs and line ends either. */
    public static String inline(String text) {
        StringBuilder safe = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            safe.append(steers(c) ? spelled(c) : c);
        }
        return safe.toString();
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        beforeWriting.run();
        int from = offset;
        int end = offset + length;
        for (int i = offset; i < end; i++) {
            char c = text[i];
            if (steers(c) && c != '\n' && c != '\t' && !(c == '\r' && i + 1 < end && text[i + 1] == '\n')) {
                target.write(text, from, i - from);
                target.write(spelled(c));
                from = i + 1;
            }
        }
        target.write(text, from, end - from);
    }

    @Override
    public void flush() throws IOException {
        target.flush();
    }

    @Override
    public void close() throws IOException {
        target.close();
    }

    /** Control characters, and those that change the direction of text. */
    private static boolean steers(char c) {
        return Character.isISOControl(c) || (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    }

    private static String spelled(char c) {
        return String.format(Locale.ROOT, "\\u%04x", (int) c);
    }
}
