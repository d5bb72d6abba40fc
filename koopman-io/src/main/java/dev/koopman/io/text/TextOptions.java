package dev.koopman.io.text;

import dev.koopman.api.error.SpecException;
import java.nio.charset.Charset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a text table. A null is found out from the file.
 *
 * @param keepsEmptyEnd whether rows of empty cells at the end are rows, as in a plan to simulate, or a spreadsheet's
 *     padding
 */
public record TextOptions(
        @Nullable Charset encoding,
        @Nullable Character delimiter,
        @Nullable Character decimalMark,
        @Nullable Boolean header,
        boolean keepsEmptyEnd) {
    public static final TextOptions DETECT = new TextOptions(null, null, null, null, false);

    /** Returns the flag of a setting that the user gave, if there is one. */
    public Optional<String> anyGiven() {
        if (encoding != null || delimiter != null) {
            return Optional.of(encoding != null ? "--encoding" : "--delimiter");
        }
        if (header != null) {
            return Optional.of(header ? "--header" : "--no-header");
        }
        return decimalMark == null ? Optional.empty() : Optional.of("--decimal");
    }

    public TextOptions withEncoding(Charset charset) {
        return new TextOptions(charset, delimiter, decimalMark, header, keepsEmptyEnd);
    }

    public TextOptions withDelimiter(char character) {
        if (Character.isLetterOrDigit(character) || "\"\r\n.+-".indexOf(character) >= 0) {
            throw new SpecException(
                    "the delimiter cannot be a letter, a digit, a sign, a point, a quote or a line end");
        }
        return new TextOptions(encoding, character, decimalMark, header, keepsEmptyEnd);
    }

    public TextOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new SpecException("the decimal mark must be a point or a comma, not \"" + mark + "\"");
        }
        return new TextOptions(encoding, delimiter, mark, header, keepsEmptyEnd);
    }

    public TextOptions withHeader(boolean present) {
        return new TextOptions(encoding, delimiter, decimalMark, present, keepsEmptyEnd);
    }

    public TextOptions withEmptyEnd(boolean kept) {
        return new TextOptions(encoding, delimiter, decimalMark, header, kept);
    }
}
