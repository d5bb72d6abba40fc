package dev.koopman.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command line that the user's shell splits back into the same words: a POSIX one, unless the launcher says cmd. */
final class ShellCommand {
    private final boolean cmd = "cmd".equals(System.getProperty("koopman.shell"));
    private final StringJoiner line = new StringJoiner(" ");

    ShellCommand(String... words) {
        Arrays.stream(words).forEach(this::word);
    }

    ShellCommand word(String word) {
        line.add(cmd ? forCmd(word) : forPosix(word));
        return this;
    }

    private static String forPosix(String word) {
        return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** A quote is doubled, which keeps cmd inside the quotes. So are the backslashes before any quote, for Java. */
    private static String forCmd(String word) {
        return word.matches("[\\w@+=:,./\\\\-]+")
                ? word
                : '"' + word.replaceAll("(\\\\+)(?=\"|\\z)", "$1$1").replace("\"", "\"\"") + '"';
    }

    ShellCommand file(Path file) {
        return word(file.toString().matches("(?s)-.+") ? "./" + file : file.toString());
    }

    ShellCommand option(String name, String value) {
        return value.startsWith("-") ? word(name + "=" + value) : word(name).word(value);
    }

    /** Adds the options of one of a parsed command's mixins, as the user gave them. */
    ShellCommand repeat(CommandSpec parsed, String mixin) {
        for (OptionSpec option :
                Objects.requireNonNull(parsed.mixins().get(mixin)).options()) {
            String name = option.longestName();
            Object value = option.getValue();
            if (!(value instanceof Boolean set)) {
                option.originalStringValues().forEach(given -> option(name, given));
            } else if (set || option.negatable()) {
                word(set ? name : name.replace("--", "--no-"));
            }
        }
        return this;
    }

    @Override
    public String toString() {
        return line.toString();
    }
}
