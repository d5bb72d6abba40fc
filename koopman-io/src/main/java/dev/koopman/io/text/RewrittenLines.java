package dev.koopman.io.text;

import java.io.IOException;
import java.io.Reader;

/** The lines of a text as a rule rewrites them. A last line without a line end stays without one. */
final class RewrittenLines extends Reader {
    private final Records lines;
    private final TextSource.LineRule rule;
    private String line = "";
    private int position;

    RewrittenLines(Records lines, TextSource.LineRule rule) {
        this.lines = lines;
        this.rule = rule;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        while (position == line.length()) {
            lines.release();
            if (!lines.next()) {
                return -1;
            }
            line = rule.rewrite(lines.line(), lines.wholeLine()) + (lines.hasLineEnd() ? "\n" : "");
            position = 0;
        }
        int count = Math.min(length, line.length() - position);
        line.getChars(position, position + count, target, offset);
        position += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
