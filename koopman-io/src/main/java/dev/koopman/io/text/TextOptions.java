package dev.koopman.io.text;

import dev.koopman.api.error.SpecException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a text table. A null is found out from the file.
 *
 * @param headerLine the line of the names, or 0 to find it
 * @param missingValues further codes for no value
 * @param keepsEmptyEnd whether rows of empty cells at the end are rows, as in a plan to simulate, or a spreadsheet's
 *     padding
 */
public record TextOptions(
        @Nullable Charset encoding,
        @Nullable Character delimiter,
        @Nullable Character decimalMark,
        @Nullable Boolean header,
        int headerLine,
        List<String> missingValues,
        boolean keepsEmptyEnd) {
    public static final TextOptions DETECT = new TextOptions(null, null, null, null, 0, List.of(), false);

    public TextOptions {
        if (headerLine > 0 && Boolean.FALSE.equals(header)) {
            throw new SpecException("--header-line gives the names, and --no-header says that there are none");
        }
    }

    /** Returns the flag of a setting that the user gave, if there is one. The encoding comes last. */
    public Optional<String> anyGiven() {
        if (delimiter != null) {
            return Optional.of("--delimiter");
        }
        if (headerLine > 0) {
            return Optional.of("--header-line");
        }
        if (header != null) {
            return Optional.of(header ? "--header" : "--no-header");
        }
        if (decimalMark != null) {
            return Optional.of("--decimal");
        }
        return encoding == null ? Optional.empty() : Optional.of("--encoding");
    }

    public TextOptions withEncoding(Charset charset) {
        return new TextOptions(charset, delimiter, decimalMark, header, headerLine, missingValues, keepsEmptyEnd);
    }

    public TextOptions withDelimiter(char character) {
        if (Character.isLetterOrDigit(character) || "\"\r\n.+-".indexOf(character) >= 0) {
            throw new SpecException(
                    "the delimiter cannot be a letter, a digit, a sign, a point, a quote or a line end");
        }
        return new TextOptions(encoding, character, decimalMark, header, headerLine, missingValues, keepsEmptyEnd);
    }

    public TextOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new SpecException("the decimal mark must be a point or a comma, not \"" + mark + "\"");
        }
        return new TextOptions(encoding, delimiter, mark, header, headerLine, missingValues, keepsEmptyEnd);
    }

    public TextOptions withHeader(boolean present) {
        return new TextOptions(encoding, delimiter, decimalMark, present, headerLine, missingValues, keepsEmptyEnd);
    }

    public TextOptions withEmptyEnd(boolean kept) {
        return new TextOptions(encoding, delimiter, decimalMark, header, headerLine, missingValues, kept);
    }

    public TextOptions withHeaderLine(int line) {
        if (line < 1) {
            throw new SpecException("--header-line counts from 1, so it cannot be " + line);
        }
        return new TextOptions(encoding, delimiter, decimalMark, header, line, missingValues, keepsEmptyEnd);
    }

    public TextOptions withMissingValues(List<String> codes) {
        return new TextOptions(encoding, delimiter, decimalMark, header, headerLine, codes, keepsEmptyEnd);
    }

    /** Returns the codes for no value that are no numbers. The others are applied to every format alike. */
    Set<String> missingWords() {
        return missingValues.stream()
                .filter(code -> NumberText.parse(code).isEmpty())
                .collect(Collectors.toUnmodifiableSet());
    }
}
