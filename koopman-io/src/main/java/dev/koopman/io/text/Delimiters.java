package dev.koopman.io.text;

import dev.koopman.io.text.CellKinds.Kind;
import java.io.IOException;
import java.io.StringReader;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a table's delimiter: the one that cuts the last lines of a sample into equally many, unbroken numbers. */
final class Delimiters {
    private static final char[] CANDIDATES = {'\t', ';', '|', ',', Records.SPACES};
    private static final int LINES = 40;
    private static final int CELLS = 40;
    private static final Pattern DIGIT = Pattern.compile("\\d");
    private static final Pattern NO_WHOLE_NUMBERS = Pattern.compile("-0,\\d+|.*,0\\d+");

    private final CellKinds cells;

    private Delimiters(CellKinds cells) {
        this.cells = cells;
    }

    /** Takes the first lines, less comments. */
    static char detect(List<String> lines, CellKinds cells, @Nullable Character decimalMark) throws IOException {
        List<String> numeric =
                lines.stream().filter(line -> DIGIT.matcher(line).find()).toList();
        List<String> last = numeric.subList(Math.max(numeric.size() / 2, numeric.size() - LINES), numeric.size());
        String sample = String.join("\n", last);
        String top = String.join("\n", lines.subList(0, Math.min(LINES, lines.size())));
        Delimiters delimiters = new Delimiters(cells);
        char best = Records.NONE;
        int fewest = Integer.MAX_VALUE;
        for (char candidate : CANDIDATES) {
            if (fewest > 0 && (candidate == Records.SPACES || sample.indexOf(candidate) >= 0)) {
                int faults = delimiters.faults(sample, top, candidate);
                if (faults < fewest) {
                    best = candidate;
                    fewest = faults;
                }
            }
        }
        return best == ',' && delimiters.isOneColumn(lines, last, decimalMark) ? Records.NONE : best;
    }

    /**
     * Counts broken numbers and lines of an odd length, and more than they can add up to if no names at the top agree.
     * It gives the largest int if the lines are not cut at all.
     */
    private int faults(String sample, String top, char delimiter) throws IOException {
        Records records = new Records(new StringReader(sample), delimiter);
        Map<Integer, Integer> widths = new HashMap<>();
        int lines = 0;
        int cut = 0;
        int broken = 0;
        for (; records.next(); records.release()) {
            List<Kind> kinds = kinds(records);
            lines++;
            cut += kinds.size() > 1 && kinds.stream().anyMatch(Kind::isValue) ? 1 : 0;
            broken += (int) kinds.stream().filter(Kind.GARBLED::equals).count();
            widths.merge(records.count(), 1, Integer::sum);
        }
        if (cut == 0 || 2 * cut < lines) {
            return Integer.MAX_VALUE;
        }
        Map.Entry<Integer, Integer> usual = Collections.max(widths.entrySet(), Map.Entry.comparingByValue());
        // Spaces get no such credit, because a title may have any number of words.
        boolean named = delimiter != Records.SPACES && hasNames(top, delimiter, usual.getKey());
        return broken + lines - usual.getValue() + (named ? 0 : LINES * (CELLS + 1));
    }

    private boolean hasNames(String top, char delimiter, int width) throws IOException {
        Records records = new Records(new StringReader(top), delimiter);
        boolean agrees = false;
        for (; records.next(); records.release()) {
            boolean values = kinds(records).stream().anyMatch(Kind::isValue);
            if (values && records.count() == width) {
                break;
            }
            agrees = records.count() == 0 ? agrees : !values && records.count() == width;
        }
        return agrees;
    }

    private List<Kind> kinds(Records records) {
        return records.cells(CELLS).stream().map(cells::kind).toList();
    }

    /** "0,5" is two whole numbers, unless the mark is given, a zero leads, or the line of names has no comma. */
    private boolean isOneColumn(List<String> lines, List<String> last, @Nullable Character decimalMark) {
        if (!last.stream().allMatch(line -> cells.kind(line.strip()).isNumber())) {
            return false;
        }
        String above = "";
        for (String line : lines) {
            if (cells.kind(line.strip()).isNumber()) {
                break;
            }
            above = line.isBlank() ? above : line;
        }
        return Character.valueOf(',').equals(decimalMark)
                || (above.isEmpty()
                        ? last.stream()
                                .anyMatch(line -> NO_WHOLE_NUMBERS.matcher(line).matches())
                        : !above.contains(","));
    }
}
