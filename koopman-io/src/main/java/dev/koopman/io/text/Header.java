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
import org.jspecify.annotations.Nullable;

/**
 * Finds where a table's rows start, and its names and units above them. A line that may be a row with a bad cell is
 * taken as a row, so that it is refused and not passed over.
 */
final class Header {
    private static final Pattern UNIT =
            Pattern.compile("[(\\[].*[)\\]]|[-1%]|(?i:sec|seconds?|minutes?|min|hours?|days?"
                    + "|deg\\w*|volts?|met(?:er|re)s?|rpm|ppm|psi|a\\.u\\.)|°.*|(?:1|[pnuµμmchkMG]?(?:m|s|g|A|K|V|W|N|J|Pa|Hz|l|L"
                    + "|bar|rad|mol|Nm|Ohm|Ω|C|h|dB))(?:[²³]|\\^-?\\d|\\d?[/·*].+)?");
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

    Header(List<Line> lines, char delimiter, @Nullable Boolean present) {
        this.lines = lines;
        this.delimiter = delimiter;
        width = usualWidth();
        typed = typedColumns();
        firstRow = IntStream.range(0, lines.size())
                .filter(i -> isRow(lines.get(i)) && !isMetadata(i))
                .findFirst()
                .orElseGet(() -> IntStream.range(0, lines.size())
                        .filter(i -> lines.get(i).values() > 0)
                        .min()
                        .orElseThrow());
        if (Boolean.FALSE.equals(present)) {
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

    private int usualWidth() {
        Map<Integer, Long> weights = new TreeMap<>();
        lines.stream()
                .filter(line -> line.values() > 0)
                .forEach(line -> weights.merge(line.cells.size(), (long) line.values(), Long::sum));
        return weights.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow(() -> new DataException(lines.isEmpty() ? "it is empty" : "it has no rows of numbers"))
                .getKey();
    }

    private boolean[] typedColumns() {
        int[] values = new int[width];
        int[] texts = new int[width];
        for (Line line : lines) {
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

    private static boolean isUnits(Line line) {
        return 2 * line.cells.stream().limit(50).filter(UNIT.asMatchPredicate()).count() > Math.min(50, line.filled());
    }

    private void findNames(boolean promised) {
        List<Integer> candidates = new ArrayList<>();
        for (int i = firstRow - 1; i >= 0 && candidates.size() < 4; i--) {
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
            if (touches(found) && onlyNames(lines.get(found - 1)) && !hasRole(lines.get(found))) {
                notes.add("the names were taken from line " + lines.get(found).number
                        + ", and not from the one above it");
            }
            takeNames(found);
            passUnits(found + 1);
        } else if (firstRow > 0 && lines.get(firstRow - 1).comment) {
            namesFromComment(lines.get(firstRow - 1));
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
        names = delimiter == Records.SPACES ? aligned(line) : line.cells;
        if (names.size() == width - 1 && startsWithRowNames()) {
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
        String text = (line.comment ? line.text.replaceFirst("^\\s*[#%/]+", "") : line.text).strip();
        return List.of(
                        line.comment ? List.of(text.split("\\s+")) : line.cells,
                        List.of(text.split("\\s+(?![\\s(\\[])")),
                        List.of(text.split("\\s{2,}|\t")))
                .stream()
                .filter(cells -> cells.size() == width)
                .findFirst()
                .orElse(
                        !line.comment && line.cells.size() == width - 1 && startsWithRowNames()
                                ? line.cells
                                : List.of());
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

    /** NumPy's savetxt writes the names as a comment. */
    private void namesFromComment(Line line) {
        List<String> cells = new ArrayList<>(delimiter == Records.SPACES ? aligned(line) : line.cells);
        if (delimiter != Records.SPACES) {
            cells.set(0, cells.get(0).replaceFirst("^[#%/]+", "").strip());
        }
        CellKinds kinds = new CellKinds();
        if (cells.size() == width
                && cells.stream().noneMatch(cell -> kinds.kind(cell).isValue())) {
            names = cells;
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
                    + Wording.count(above.cells.size(), "cell") + " and the rows have " + width);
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
