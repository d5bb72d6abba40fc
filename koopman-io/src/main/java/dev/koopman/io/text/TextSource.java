package dev.koopman.io.text;

import java.io.IOException;
import java.io.Reader;
import java.util.function.Supplier;

/** The characters of a text table, which can be read again and again. */
@FunctionalInterface
interface TextSource {
    Reader open() throws IOException;

    /** Changes one line at a time, from the first on. Lines keep their numbers, so messages name the file's own. */
    @FunctionalInterface
    interface LineRule {
        String rewrite(long number, String line);
    }

    /** Returns this text with its lines rewritten, by a new rule for each reading. */
    default TextSource rewritten(Supplier<LineRule> rules) {
        return () -> new RewrittenLines(new Records(open(), Records.NONE), rules.get());
    }
}
