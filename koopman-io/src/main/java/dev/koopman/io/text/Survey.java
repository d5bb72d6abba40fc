package dev.koopman.io.text;

import dev.koopman.api.error.DataException;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.table.CellRules;
import dev.koopman.io.text.CellKinds.Kind;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds each column's type and the decimal mark from the first rows. It reads on only for what they leave open, such as
 * a column that starts empty.
 */
final class Survey {
    private static final int SAMPLE_ROWS = 500;
    private static final int SAMPLE_CHARACTERS = 1 << 20;
    private static final Pattern START_OF_NUMBER = Pattern.compile("[-+]?[\\d.,]*([eE][-+]?\\d*)?");

    /** So many rows must end alike before a last one that ends otherwise counts as cut short. */
    private static final int MIN_ROWS_ALIKE = 8;

    private final CellKinds cells;
    private final String[] units;
    private final int[] reached;
    private int sampled;
    private int shortestTail = Integer.MAX_VALUE;
    private int longestTail;
    private boolean exponents = true;
    private final char delimiter;
    private final int[] numbers;
    private final int[] texts;
    private final boolean[] complex;
    private final boolean markGiven;
    private int open;
    private final int awaited;
    private long rows;
    private long characters;
    private long points;
    private long commas;
    private String doubtfulCell = "";
    private long doubtfulLine;

    /** Takes the number of columns, and how many of them are worth reading on for while they are empty. */
    Survey(int width, int awaited, char delimiter, boolean markGiven, CellKinds cells) {
        this.cells = cells;
        units = new String[width];
        Arrays.fill(units, "");
        reached = new int[width];
        this.delimiter = delimiter;
        this.awaited = awaited;
        this.markGiven = markGiven;
        numbers = new int[width];
        texts = new int[width];
        complex = new boolean[width];
        open = awaited;
    }

    /** Looks at a row, and returns whether more are wanted. */
    boolean add(Records row) {
        boolean all = inSample() || markIsOpen();
        if (inSample() && row.count() > 0 && row.hasLineEnd()) {
            addEnd(row);
        }
        for (int column = 0; column < Math.min(numbers.length, row.count()); column++) {
            int cell = row.first() + column;
            if ((all || isEmpty(column)) && row.from(cell) < row.to(cell)) {
                add(column, row.cell(cell), row.line());
            }
        }
        rows++;
        characters += row.length() + 1;
        return inSample() || markIsOpen() || open > 0;
    }

    /** Returns the unit after a column's first number that has one, or the empty string. */
    String unit(int column) {
        return units[column];
    }

    /** Returns the columns up to the last of numbers that most rows reach. A row that ends before it lacks a cell. */
    int needed() {
        return 1
                + IntStream.range(0, numbers.length)
                        .filter(column -> 2 * reached[column] >= sampled
                                && type(column) != RawColumn.Type.TEXT
                                && !isEmpty(column))
                        .max()
                        .orElse(0);
    }

    /** Returns the test of whether a last cell is the start of a number like those that end the rows above it. */
    Predicate<String> cutShort() {
        boolean alike = sampled >= MIN_ROWS_ALIKE && shortestTail > 0;
        return cell -> alike
                && START_OF_NUMBER.matcher(cell).matches()
                && (exponents
                        ? !cell.matches(".*[eE].*\\d") || (tail(cell) < shortestTail && shortestTail == longestTail)
                        : tail(cell) < shortestTail && (shortestTail == longestTail || tail(cell) == 0));
    }

    private void addEnd(Records row) {
        sampled++;
        for (int column = 0; column < Math.min(reached.length, row.count()); column++) {
            reached[column]++;
        }
        String last = row.cell(row.first() + row.count() - 1);
        shortestTail = Math.min(shortestTail, tail(last));
        longestTail = Math.max(longestTail, tail(last));
        exponents &= last.contains("e") || last.contains("E");
    }

    /** Returns the characters after a number's decimal mark. */
    private static int tail(String number) {
        int mark = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
        return mark < 0 ? 0 : number.length() - mark - 1;
    }

    /** A column is numeric if a tenth of its cells are, so that bad cells are refused and never hide a column. */
    RawColumn.Type type(int column) {
        if (isEmpty(column)) {
            return RawColumn.Type.EMPTY;
        }
        if (9L * numbers[column] < texts[column]) {
            return RawColumn.Type.TEXT;
        }
        return complex[column] ? RawColumn.Type.COMPLEX : RawColumn.Type.REAL;
    }

    char decimalMark() {
        if (points + commas == 0 && !doubtfulCell.isEmpty() && !pointIsUsual()) {
            throw new DataException(
                    "line " + doubtfulLine + ": " + CellRules.quoted(doubtfulCell) + " may have a decimal"
                            + " mark or a thousands separator, and no other number tells which: say --decimal . or --decimal ,");
        }
        return commas > points ? ',' : '.';
    }

    double meanRowLength() {
        return (double) characters / Math.max(rows, 1);
    }

    /** Returns the columns up to the last that has something in it. */
    int filled() {
        return IntStream.range(0, numbers.length).filter(c -> !isEmpty(c)).max().orElse(-1) + 1;
    }

    private void add(int column, String cell, long line) {
        Kind kind = cells.kind(cell);
        if (kind == Kind.MISSING) {
            return;
        }
        open -= isEmpty(column) && column < awaited ? 1 : 0;
        int[] counts = kind.isNumber() || kind == Kind.GARBLED ? numbers : texts;
        counts[column] = Math.min(counts[column] + 1, Integer.MAX_VALUE - 1);
        complex[column] |= cells.wasComplex();
        units[column] = units[column].isEmpty() && kind.isNumber() ? cells.unit() : units[column];
        points += kind == Kind.POINT ? 1 : 0;
        commas += kind == Kind.COMMA ? 1 : 0;
        if (kind == Kind.EITHER && (doubtfulCell.isEmpty() || (cell.contains(",") && !doubtfulCell.contains(",")))) {
            doubtfulCell = cell;
            doubtfulLine = line;
        }
    }

    private boolean inSample() {
        return rows < SAMPLE_ROWS && (characters < SAMPLE_CHARACTERS || rows < 2);
    }

    /** Between commas, whole numbers alone leave no doubt worth a pass: a later 0,5 would be refused. */
    private boolean markIsOpen() {
        return !markGiven && points + commas == 0 && !(doubtfulCell.isEmpty() ? delimiter == ',' : pointIsUsual());
    }

    /** Semicolons come from the countries that write a thousand as 1.000. */
    private boolean pointIsUsual() {
        return !doubtfulCell.contains(",") && delimiter != ';';
    }

    private boolean isEmpty(int column) {
        return numbers[column] == 0 && texts[column] == 0;
    }
}
