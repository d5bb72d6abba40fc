package dev.koopman.io.text;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawColumn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * How a text table is laid out, as far as its first lines tell.
 *
 * @param doubleSpaced whether a blank line follows each row, so that in a single column it is no missing value
 * @param notes what was assumed, and should be told
 */
record TextLayout(
        Encoding encoding,
        char delimiter,
        char decimalMark,
        long firstLine,
        List<RawColumn> columns,
        boolean doubleSpaced,
        long expectedRows,
        List<String> notes) {
    private static final int SAMPLE_LINES = 500;
    private static final int SAMPLE_CHARACTERS = 1 << 19;
    private static final Pattern AROUND_UNIT = Pattern.compile("^[(\\[]?-[)\\]]?$|^[(\\[]|[)\\]]$");

    static TextLayout of(Path file, TextOptions options) throws IOException {
        Encoding encoding = Encoding.of(file, options.encoding());
        Character given = options.delimiter();
        char delimiter = given != null ? given : detectDelimiter(file, encoding, options);
        CellKinds cells = new CellKinds();
        List<Header.Line> lines = sample(file, encoding, delimiter, records -> {
            List<String> texts = records.cells(Integer.MAX_VALUE);
            List<CellKinds.Kind> kinds = texts.stream().map(cells::kind).toList();
            return new Header.Line(records.line(), records.isComment(), records.wholeLine(), texts, kinds);
        });
        Header header = new Header(lines, delimiter, options.header());
        int named = header.names().size();
        while (named > 0 && header.names().get(named - 1).isEmpty()) {
            named--;
        }
        Character mark = options.decimalMark();
        Survey survey = new Survey(header.width(), named > 0 ? named : header.width(), delimiter, mark != null);
        try (Records records = new Records(encoding.open(file), delimiter)) {
            while (records.next() && (!isRow(records, header) || survey.add(records))) {
                Progress.checkInterrupt();
                records.release();
            }
        }
        if (named > 0 && survey.filled() > header.names().size()) {
            throw new DataException("line " + header.firstLine() + " and those below have up to "
                    + Wording.count(survey.filled(), "cell") + ", but there are only "
                    + Wording.count(header.names().size(), "name") + " above them. Check the delimiter (--delimiter)"
                    + " and the decimal mark (--decimal), or say --no-header");
        }
        List<RawColumn> columns = new ArrayList<>();
        int width = Math.max(named, survey.filled());
        for (int column = 0; column < width; column++) {
            columns.add(RawColumn.of(CellKinds.unguarded(cell(header.names(), column)), survey.type(column))
                    .withUnit(AROUND_UNIT.matcher(cell(header.units(), column)).replaceAll("")));
        }
        List<String> notes = new ArrayList<>(header.notes());
        if (header.names().stream().anyMatch(encoding::doubts)) {
            notes.add(Encoding.DOUBT);
        }
        return new TextLayout(
                encoding,
                delimiter,
                mark != null ? mark : survey.decimalMark(),
                header.firstLine(),
                List.copyOf(columns),
                isDoubleSpaced(lines, header.firstLine()),
                (long) (Files.size(file) / Math.max(1, survey.meanRowLength())),
                notes);
    }

    private static char detectDelimiter(Path file, Encoding encoding, TextOptions options) throws IOException {
        List<String> lines = sample(file, encoding, Records.NONE, line -> line.isComment() ? "" : line.wholeLine());
        return Delimiters.detect(lines, options.decimalMark());
    }

    private static boolean isRow(Records records, Header header) {
        return records.line() >= header.firstLine() && !records.isComment();
    }

    /** Returns the first lines that are not empty. Very long ones end the sample early, but after a few of them. */
    private static <T> List<T> sample(Path file, Encoding encoding, char delimiter, Function<Records, T> reader)
            throws IOException {
        List<T> lines = new ArrayList<>();
        long characters = 0;
        int rows = 0;
        int beyond = 0;
        try (Records records = new Records(encoding.open(file), delimiter)) {
            for (; rows < SAMPLE_LINES && beyond < 3 && records.next(); records.release()) {
                Progress.checkInterrupt();
                if (records.filled() == 0) {
                    continue;
                }
                if (records.isComment() && lines.size() > rows + SAMPLE_LINES) {
                    lines.remove(lines.size() - 1); // Of endless comments, only the last can hold the names.
                }
                lines.add(reader.apply(records));
                if (!records.isComment()) {
                    rows++;
                    characters += records.length();
                    beyond += characters > SAMPLE_CHARACTERS ? 1 : 0;
                }
            }
        }
        return lines;
    }

    private static boolean isDoubleSpaced(List<Header.Line> lines, long firstLine) {
        long[] numbers = lines.stream()
                .mapToLong(Header.Line::number)
                .filter(number -> number >= firstLine)
                .toArray();
        for (int i = 1; i < numbers.length; i++) {
            if (numbers[i] == numbers[i - 1] + 1) {
                return false;
            }
        }
        return numbers.length > 2;
    }

    private static String cell(List<String> cells, int column) {
        return column < cells.size() ? cells.get(column) : "";
    }
}
