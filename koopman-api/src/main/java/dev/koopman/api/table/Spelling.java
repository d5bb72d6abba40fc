package dev.koopman.api.table;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How messages name an option. They are written with flags, and pass through here on their way to the caller. */
public enum Spelling {
    /** As {@code --time none}. */
    FLAGS,
    /** As {@code withTime("none")}. */
    JAVA;

    /** What stands in quotes is the user's own text, and is matched only to be passed over. */
    private static final Pattern OPTION = Pattern.compile(
            "\"[^\"]*\"|(?<=^|[ (])--(state|input|next-state|next|time"
                    + "|episode|weight|dt|uneven-times|resample|missing|variable|transpose|encoding|delimiter|decimal|header"
                    + "|no-header|date-order|partitions)\\b(?: (none|split|interpolate|fail|day-first|month-first|[.,])(?![\\w-]))?");

    /** Does work, and respells the message of its failure. */
    public <T> T of(Supplier<T> work) {
        try {
            return work.get();
        } catch (DataException failure) {
            String message = of(failure.getMessage());
            throw message.equals(failure.getMessage()) ? failure : new DataException(message, failure);
        } catch (SpecException failure) {
            String message = of(failure.getMessage());
            throw message.equals(failure.getMessage()) ? failure : new SpecException(message, failure);
        }
    }

    /** Respells warnings. */
    public List<Warning> of(List<Warning> warnings) {
        return warnings.stream()
                .map(warning -> new Warning(warning.code(), of(warning.message())))
                .toList();
    }

    /** Respells a message. */
    public String of(String message) {
        return this == FLAGS
                ? message
                : OPTION.matcher(message).replaceAll(found -> Matcher.quoteReplacement(call(found)));
    }

    private static String call(MatchResult found) {
        String flag = found.group(1);
        String value = found.group(2);
        if (flag == null) {
            return found.group();
        }
        String method = switch (flag) {
            case "input" -> "withInputs";
            case "dt" -> "withTimeStep";
            case "no-header" -> "withHeader(false)";
            case "header", "transpose", "uneven-times" -> method(flag) + "(true)";
            default -> method(flag);
        };
        if (value == null) {
            return method;
        }
        return method
                + switch (value) {
                    case "none" -> "(\"none\")";
                    case ".", "," -> "('" + value + "')";
                    default -> "(" + value.toUpperCase(Locale.ROOT).replace('-', '_') + ")";
                };
    }

    private static String method(String flag) {
        return Pattern.compile("-(.)")
                .matcher("with-" + flag)
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
