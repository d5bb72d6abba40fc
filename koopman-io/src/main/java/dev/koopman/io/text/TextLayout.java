package dev.koopman.io.text;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * How a text table is laid out, as far as its first lines tell.
 *
 * @param needed the cells that a row must have
 * @param withUnits whether a unit may follow a number
 * @param cutShort whether the last cell of a file that has no last line end was cut short
 * @param doubleSpaced whether a blank line follows each row, so that in a single column it is no missing value
 * @param notes what was assumed, and should be told
 */
record TextLayout(
        TextSource text,
        Encoding encoding,
        char delimiter,
        char decimalMark,
        long firstLine,
        List<RawColumn> columns,
        int needed,
        boolean withUnits,
        Predicate<String> cutShort,
        boolean doubleSpaced,
        long expectedRows,
        List<String> notes) {
    private static final int SAMPLE_LINES = 500;
    private static final int SAMPLE_CHARACTERS = 1 << 19;
    private static final Pattern AROUND_UNIT = Pattern.compile("^[(\\[]?-[)\\]]?$|^[(\\[]|[)\\]]$");

    /** Vectors and units are sought in so many last lines of the sample. */
    private static final int LAST_LINES = 20;

    /** Takes the text, and its size in the file. */
    static TextLayout of(TextSource plain, Encoding encoding, long bytes, TextOptions options) throws IOException {
        List<String> head = sample(plain, Records.NONE, options, line -> line.isComment() ? "" : line.wholeLine());
        List<String> last = head.stream()
                .skip(Math.max(head.size() > 1 ? 1 : 0, head.size() - LAST_LINES))
                .filter(line -> !line.isEmpty())
                .toList();
        boolean withUnits = most(last, UnitLabels::followANumberIn);
        CellKinds cells = new CellKinds(withUnits, options.missingWords());
        Predicate<String> hasVector = line -> !BracketedVectors.collapsed(line).equals(line);
        boolean hasVectors = most(last, hasVector);
        Character given = options.delimiter();
        char found = given != null
                ? given
                : Delimiters.detect(
                        hasVectors
                                ? head.stream().map(BracketedVectors::collapsed).toList()
                                : head,
                        cells,
                        options.decimalMark());
        BracketedVectors vectors = hasVectors
                ? new BracketedVectors(
                        found, last.stream().filter(hasVector).findFirst().orElseThrow())
                : null;
        TextSource text = vectors == null ? plain : plain.rewritten(() -> vectors);
        char delimiter = vectors == null ? found : vectors.delimiter();
        List<Header.Line> lines = sample(text, delimiter, options, records -> {
            List<String> texts = records.cells(Integer.MAX_VALUE);
            List<CellKinds.Kind> kinds = texts.stream().map(cells::kind).toList();
            return new Header.Line(records.line(), records.isComment(), records.wholeLine(), texts, kinds);
        });
        Header header = new Header(lines, delimiter, options);
        int named = header.names().size();
        while (named > 0 && header.names().get(named - 1).isEmpty()) {
            named--;
        }
        Character mark = options.decimalMark();
        Survey survey = new Survey(header.width(), named > 0 ? named : header.width(), delimiter, mark != null, cells);
        try (Records records = new Records(text.open(), delimiter)) {
            while (records.next() && (!isRow(records, header) || survey.add(records))) {
                Progress.checkInterrupt();
                records.release();
            }
        }
        if (named > 0 && survey.filled() > header.names().size()) {
            throw new DataException("line " + header.firstLine() + " and those below have up to "
                    + Wording.count(survey.filled(), "cell") + ", but there are only "
                    + Wording.count(header.names().size(), "name") + " above them. Check the delimiter (--delimiter)"
                    + " and the decimal mark (--decimal), or give --header-line or --no-header");
        }
        List<RawColumn> columns = new ArrayList<>();
        int width = Math.max(named, survey.filled());
        for (int column = 0; column < width; column++) {
            columns.add(RawColumn.of(CellKinds.unguarded(cell(header.names(), column)), survey.type(column))
                    .withUnit(
                            !survey.unit(column).isEmpty()
                                    ? survey.unit(column)
                                    : AROUND_UNIT
                                            .matcher(cell(header.units(), column))
                                            .replaceAll("")));
        }
        List<String> notes = new ArrayList<>(header.notes());
        if (header.names().stream().anyMatch(encoding::doubts)) {
            notes.add(Encoding.DOUBT);
        }
        return new TextLayout(
                text,
                encoding,
                delimiter,
                mark != null ? mark : survey.decimalMark(),
                header.firstLine(),
                List.copyOf(columns),
                survey.needed(),
                withUnits,
                survey.cutShort(),
                isDoubleSpaced(lines, header.firstLine()),
                (long) (bytes / Math.max(1, survey.meanRowLength())),
                notes);
    }

    private static boolean most(List<String> lines, Predicate<String> test) {
        return 2 * lines.stream().filter(test).count() > lines.size();
    }

    private static boolean isRow(Records records, Header header) {
        return records.line() >= header.firstLine() && !records.isComment();
    }

    /** Returns the first lines that are not empty. Very long ones end the sample early, but after a few of them. */
    private static <T> List<T> sample(TextSource text, char delimiter, TextOptions options, Function<Records, T> reader)
            throws IOException {
        List<T> lines = new ArrayList<>();
        long characters = 0;
        int rows = 0;
        int beyond = 0;
        try (Records records = new Records(text.open(), delimiter)) {
            for (; rows < SAMPLE_LINES && beyond < 3 && records.next(); records.release()) {
                Progress.checkInterrupt();
                if (records.filled() == 0 || records.line() < options.headerLine()) {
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
