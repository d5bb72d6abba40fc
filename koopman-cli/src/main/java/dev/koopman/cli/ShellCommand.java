package dev.koopman.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command line that a POSIX shell splits back into the same words. */
final class ShellCommand {
    private final StringJoiner line = new StringJoiner(" ");

    ShellCommand(String... words) {
        Arrays.stream(words).forEach(this::word);
    }

    ShellCommand word(String word) {
        line.add(word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
        return this;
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
