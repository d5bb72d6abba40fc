package dev.koopman.io.text;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.table.CellRules;
import dev.koopman.io.text.CellKinds.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds where a table's rows start, and its names and units above them. A line that may be a row with a bad cell is
 * taken as a row, so that it is refused and not passed over.
 */
final class Header {
    /** Names stand up to so many lines above the rows, with units and other facts about the columns between. */
    private static final int HEADER_LINES = 4;

    private static final Pattern ROLE =
            Pattern.compile("(?i)(t|time|timestamp|date|datetime|year|episode) ?([(\\[].*)?");
    private static final Pattern RULE = Pattern.compile("[-=_+|:*\\s]*[-=_]{3}[-=_+|:*\\s]*");

    private final List<Line> lines;
    private final char delimiter;
    private final List<String> notes = new ArrayList<>();
    private final int width;
    private final boolean[] typed;
    private List<String> names = List.of();
    private List<String> units = List.of();
    private int firstRow;

    /** A line of the sample that has a cell with something in it. */
    record Line(long number, boolean comment, String text, List<String> cells, List<Kind> kinds) {
        int values() {
            return comment ? 0 : (int) kinds.stream().filter(Kind::isValue).count();
        }

        int filled() {
            return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
        }

        Kind kind(int column) {
            return column < kinds.size() ? kinds.get(column) : Kind.MISSING;
        }
    }

    Header(List<Line> sample, char delimiter, TextOptions options) {
        this.delimiter = delimiter;
        Boolean present = options.header();
        int from = options.headerLine() > 0 ? 1 : 0;
        if (from > 0 && (sample.isEmpty() || sample.get(0).number != options.headerLine())) {
            throw new DataException("line " + options.headerLine() + " is empty, and cannot be the --header-line");
        }
        width = usualWidth(sample.subList(from, sample.size()));
        lines = sample.stream().map(this::recut).toList();
        typed = typedColumns(lines.subList(from, lines.size()));
        firstRow = IntStream.range(from, lines.size())
                .filter(i -> isRow(lines.get(i)) && (from > 0 || !(isMetadata(i) || isInTableOfFacts(i))))
                .findFirst()
                .orElseGet(() -> IntStream.range(from, lines.size())
                        .filter(i -> lines.get(i).values() > 0)
                        .min()
                        .orElseThrow());
        if (from > 0) {
            takeNames(0);
            if (names.isEmpty()) {
                throw new DataException("line " + options.headerLine() + " does not have a name for each of the "
                        + Wording.count(width, "column") + ": " + CellRules.quoted(lines.get(0).text));
            }
            passUnits(1);
        } else if (Boolean.FALSE.equals(present)) {
            while (firstRow > 0 && lines.get(firstRow - 1).cells.size() == width && hasValue(lines.get(firstRow - 1))) {
                firstRow--;
            }
        } else {
            findNames(present != null);
        }
    }

    /** Returns the names, of which there may be fewer or more than cells in a row, or none. */
    List<String> names() {
        return names;
    }

    List<String> units() {
        return units;
    }

    int width() {
        return Math.max(width, names.size());
    }

    long firstLine() {
        return firstRow < lines.size() ? lines.get(firstRow).number : lines.get(firstRow - 1).number + 1;
    }

    /** Returns what was assumed, and should be told. */
    List<String> notes() {
        return notes;
    }

    /** Above rows with tabs, the names may be aligned with spaces. */
    private Line recut(Line line) {
        if (delimiter != '\t' || line.comment || line.cells.size() > 1 || width < 2) {
            return line;
        }
        List<String> cells = List.of(line.text.strip().split(" {2,}"));
        List<Kind> kinds = cells.stream().map(new CellKinds()::kind).toList();
        return cells.size() == width && kinds.stream().noneMatch(Kind::isValue)
                ? new Line(line.number, false, line.text, cells, kinds)
                : line;
    }

    private static int usualWidth(List<Line> lines) {
        Map<Integer, Long> weights = new TreeMap<>();
        lines.stream()
                .filter(line -> line.values() > 0)
                .forEach(line -> weights.merge(line.cells.size(), (long) line.values(), Long::sum));
        return weights.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow(() -> new DataException(lines.isEmpty() ? "it is empty" : "it has no rows of numbers"))
                .getKey();
    }

    private boolean[] typedColumns(List<Line> sample) {
        int[] values = new int[width];
        int[] texts = new int[width];
        for (Line line : sample) {
            for (int column = line.cells.size() == width && line.values() > 0 ? 0 : width; column < width; column++) {
                values[column] += line.kind(column).isValue() ? 1 : 0;
                texts[column] += line.kind(column) == Kind.TEXT ? 1 : 0;
            }
        }
        boolean[] result = new boolean[width];
        for (int column = 0; column < width; column++) {
            result[column] = values[column] > 0 && values[column] >= texts[column];
        }
        return result;
    }

    private int count(Line line, boolean values) {
        int count = 0;
        for (int column = 0; column < width && !line.comment; column++) {
            Kind kind = line.kind(column);
            count += typed[column] && (values ? kind.isValue() : kind == Kind.TEXT) ? 1 : 0;
        }
        return count;
    }

    private boolean hasValue(Line line) {
        return count(line, true) > 0;
    }

    private boolean isRow(Line line) {
        return line.cells.size() == width && hasValue(line) && count(line, false) == 0;
    }

    /** A line such as "Rate,100" or a lone date looks like a row, but what are clearly the names come close below. */
    private boolean isMetadata(int index) {
        Line line = lines.get(index);
        boolean doubtful = line.filled() < width
                || line.kinds.contains(Kind.TEXT)
                || line.kinds.stream().noneMatch(Kind::isNumber);
        return doubtful
                && IntStream.range(0, index).noneMatch(i -> onlyNames(lines.get(i)) && hasRole(lines.get(i)))
                && IntStream.range(index + 1, Math.min(index + 30, lines.size() - 1))
                        .anyMatch(i -> onlyNames(lines.get(i))
                                && (hasRole(lines.get(i))
                                        || (!touches(i)
                                                && !lines.get(i).kinds.contains(Kind.MISSING)
                                                && IntStream.range(0, index).noneMatch(j -> onlyNames(lines.get(j))))));
    }

    /** A few rows of facts may stand under names of their own, with the names of the samples and many rows below. */
    private boolean isInTableOfFacts(int index) {
        return IntStream.range(index + 1, Math.min(index + 1 + HEADER_LINES, lines.size() / 2))
                .anyMatch(i -> onlyNames(lines.get(i))
                        && count(lines.get(i), false) > 1
                        && !hasRepeats(lines.get(i))
                        && !isUnits(lines.get(i))
                        && IntStream.range(0, i)
                                .noneMatch(above -> lines.get(above).cells.equals(lines.get(i).cells)));
    }

    private static boolean hasRepeats(Line line) {
        return line.cells.stream().filter(cell -> !cell.isEmpty()).distinct().count() < line.filled();
    }

    /** Returns the line of names above a line that only tells more of the columns, as their units do; or that line. */
    private int aboveUnits(int found) {
        for (int i = found; i > Math.max(0, found - HEADER_LINES) && !hasValue(lines.get(i)); i--) {
            // A blank line sets off a title, unless what follows can only be units.
            if (!touches(i) && !(isUnits(lines.get(i)) && hasRepeats(lines.get(i)))) {
                break;
            }
            if (describes(lines.get(i))
                    && (i == found || !hasRole(lines.get(found)))
                    && headsColumns(lines.get(i - 1))) {
                return i - 1;
            }
        }
        return found;
    }

    private boolean describes(Line line) {
        return isUnits(line) || hasRepeats(line);
    }

    /** An oscilloscope numbers its channels, but "Rate,100" is a fact. */
    private boolean headsColumns(Line line) {
        List<String> cells = cellsOf(line);
        return !line.comment
                && count(line, false) > 0
                && !describes(line)
                && cells.size() >= width - 1
                && IntStream.range(1, width)
                        .allMatch(c ->
                                !typed[c] || (c < cells.size() && !cells.get(c).isEmpty()))
                && IntStream.range(0, line.cells.size())
                        .allMatch(c ->
                                !line.kind(c).isValue() || line.cells.get(c).matches(width > 2 ? "\\d+" : "\\d"));
    }

    /** Returns whether no blank line is above a line. */
    private boolean touches(int index) {
        return index > 0 && lines.get(index - 1).number + 1 == lines.get(index).number;
    }

    private boolean onlyNames(Line line) {
        return namesAll(line) && !hasValue(line);
    }

    private boolean namesAll(Line line) {
        return isNames(line)
                && IntStream.range(1, width)
                        .allMatch(c -> !typed[c]
                                || (c < line.cells.size() && !line.cells.get(c).isEmpty()));
    }

    /** Names may be whole numbers, as of wavelengths or the constant feature 1, if others are clearly names. */
    private boolean isNames(Line line) {
        int texts = count(line, false);
        boolean clear = !hasValue(line)
                || (hasRole(line)
                        ? !line.kinds.contains(Kind.DATE)
                        : texts > 1 && line.kinds.stream().allMatch(kind -> !kind.isValue() || kind == Kind.PLAIN));
        return texts > 0
                && clear
                && !RULE.matcher(line.text.replace(delimiter, ' ')).matches()
                && (delimiter == Records.SPACES ? !aligned(line).isEmpty() : line.filled() > 1 || width <= 2);
    }

    private static boolean hasRole(Line line) {
        return line.cells.stream().limit(50).anyMatch(cell -> ROLE.matcher(cell).matches());
    }

    /** Numbers beside the columns of samples, such as an oscilloscope's time base, do not count against it. */
    private boolean isUnits(Line line) {
        return ColumnHeads.areUnits(IntStream.range(0, line.cells.size())
                .filter(c -> !line.kind(c).isValue() || (c < width && typed[c]))
                .mapToObj(line.cells::get)
                .toList());
    }

    private void findNames(boolean promised) {
        List<Integer> candidates = new ArrayList<>();
        for (int i = firstRow - 1; i >= 0 && candidates.size() < HEADER_LINES; i--) {
            if (isNames(lines.get(i))) {
                candidates.add(i);
            }
            if (!touches(i) && best(candidates, line -> onlyNames(line) && !isUnits(line)) >= 0) {
                break; // What is set off by a blank line is a title.
            }
        }
        int found = best(candidates, line -> onlyNames(line) && hasRole(line));
        found = found >= 0 ? found : best(candidates, line -> onlyNames(line) && !isUnits(line));
        found = found >= 0 ? found : best(candidates, line -> namesAll(line) || line.filled() > 1);
        if (found >= 0) {
            found = aboveUnits(found);
            if (touches(found) && onlyNames(lines.get(found - 1)) && !hasRole(lines.get(found))) {
                notes.add("the names were taken from line " + lines.get(found).number
                        + ", and not from the one above it (--header-line)");
            }
            takeNames(found);
            passUnits(found + 1);
        } else if (firstRow > 0 && lines.get(firstRow - 1).comment) {
            namesFromComments();
        } else {
            withoutNames(promised);
        }
    }

    private int best(List<Integer> candidates, Predicate<Line> test) {
        return candidates.stream()
                .filter(i -> test.test(lines.get(i)))
                .findFirst()
                .orElse(-1);
    }

    private void takeNames(int index) {
        Line line = lines.get(index);
        names = ColumnHeads.unbracketed(
                line.comment ? ColumnHeads.ofComment(line.text, delimiter, width) : cellsOf(line));
        if (!names.isEmpty() && names.size() == width - 1 && startsWithRowNames()) {
            names = new ArrayList<>(names);
            names.add(0, "");
        }
    }

    /** R and pandas print a label before each row, and no name above the labels. */
    private boolean startsWithRowNames() {
        List<Line> rows = lines.subList(firstRow, Math.min(firstRow + 3, lines.size()));
        String labels =
                String.join(" ", rows.stream().map(row -> row.cells.get(0)).toList());
        return !rows.isEmpty()
                && rows.stream()
                        .allMatch(row -> row.cells.size() == width
                                && !row.cells.get(width - 1).isEmpty())
                && (labels.equals("0 1 2")
                        || labels.equals("1 2 3")
                        || rows.get(0).kind(0) == Kind.DATE
                        || !typed[0]);
    }

    /** Returns the names above aligned columns, which may hold single spaces, or none if they do not add up. */
    private List<String> aligned(Line line) {
        List<String> found = ColumnHeads.aligned(line.text.strip(), line.cells, width);
        return found.isEmpty() && line.cells.size() == width - 1 && startsWithRowNames() ? line.cells : found;
    }

    private List<String> cellsOf(Line line) {
        return delimiter == Records.SPACES ? aligned(line) : line.cells;
    }

    private void passUnits(int from) {
        int next = from;
        for (; next <= firstRow && next < lines.size(); next++) {
            Line line = lines.get(next);
            boolean text = line.kinds.contains(Kind.TEXT);
            if (line.comment || RULE.matcher(line.text.replace(delimiter, ' ')).matches()) {
                continue;
            }
            boolean dashes = line.cells.stream().allMatch(cell -> cell.isEmpty() || cell.equals("-"));
            if (next < firstRow && units.isEmpty() && (text || dashes) && isUnits(line)) {
                units = line.cells;
            } else if (next < firstRow && text && !hasValue(line) && count(line, false) > 0) {
                notes.add("line " + line.number + " below the names has no numbers, and was left out");
            } else {
                break;
            }
        }
        firstRow = next;
    }

    /** NumPy's savetxt writes the names as a comment. Others put units or a rule in further comments below them. */
    private void namesFromComments() {
        boolean ruled = false;
        for (int i = firstRow - 1; i >= Math.max(0, firstRow - HEADER_LINES) && lines.get(i).comment; i--) {
            String text = lines.get(i).text;
            List<String> cells = ColumnHeads.ofComment(text, delimiter, width);
            if (cells.isEmpty() && text.chars().noneMatch(Character::isLetterOrDigit)) {
                ruled = true;
                continue;
            }
            // Above a rule, any sentence may have as many words as there are columns.
            if (cells.isEmpty()
                    || (ruled
                            && names.isEmpty()
                            && !ColumnHeads.areUnits(cells)
                            && cells.stream().noneMatch(ROLE.asMatchPredicate()))) {
                return;
            }
            units = names;
            names = ColumnHeads.unbracketed(cells);
            if (!ColumnHeads.areUnits(cells)) {
                return;
            }
        }
    }

    private void withoutNames(boolean promised) {
        while (firstRow > 0
                && lines.get(firstRow - 1).cells.size() == width
                && count(lines.get(firstRow - 1), false) == 0
                && !lines.get(firstRow - 1).comment) {
            firstRow--;
        }
        Line first = lines.get(firstRow);
        Line above = firstRow > 0 ? lines.get(firstRow - 1) : first;
        boolean mixed = firstRow > 0 && above.cells.size() == width && hasValue(above);
        if (promised) {
            takeNames(mixed ? firstRow - 1 : firstRow++);
        } else if (mixed) {
            throw new DataException(
                    "line " + above.number + " has both text and numbers: " + CellRules.quoted(above.text)
                            + ". If it holds the names, say --header; if it is a row, correct it");
        } else if (countsFromZero(first)) {
            firstRow++;
            names = IntStream.range(0, width)
                    .mapToObj(c -> c == 0 && first.cells.get(0).isEmpty()
                            ? ""
                            : "x" + (c + (first.cells.get(0).isEmpty() ? 0 : 1)))
                    .toList();
        } else if (firstRow > 0 && above.filled() > 1 && !above.comment) {
            notes.add("line " + above.number + " was taken as a title, not as the names, because it has "
                    + Wording.count(above.cells.size(), "cell") + " and the rows have " + width + " (--header-line)");
        }
    }

    /** pandas names the columns of an array 0, 1, 2, … */
    private boolean countsFromZero(Line first) {
        int index = first.cells.get(0).isEmpty() ? 1 : 0;
        if (width < 2
                || first.cells.size() != width
                || firstRow + 1 == lines.size()
                || !IntStream.range(index, width)
                        .allMatch(c -> first.cells.get(c).equals(Integer.toString(c - index)))) {
            return false;
        }
        if (index == 1) {
            return true;
        }
        if (lines.subList(firstRow, lines.size()).stream()
                .allMatch(line -> line.kind(0) == Kind.PLAIN || line.comment)) {
            return false;
        }
        if (width < 4) {
            throw new DataException("line " + first.number + ", " + CellRules.quoted(first.text)
                    + ", may be the first row or the names that pandas gives: say --no-header or --header");
        }
        notes.add("line " + first.number + " counts from 0, and was taken as names. If it is a row, say --no-header");
        return true;
    }
}
