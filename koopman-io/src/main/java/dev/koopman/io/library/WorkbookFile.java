package dev.koopman.io.library;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawFile;
import dev.koopman.api.format.RawTable;
import dev.koopman.api.table.CellRules;
import dev.koopman.io.store.ScratchSpace;
import dev.koopman.io.text.NumberText;
import dev.koopman.io.text.TextFormat;
import dev.koopman.io.text.TextOptions;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A workbook, of which one sheet is read. The sheet is written to a temporary text table with a line for each row, so
 * that the rules of text on titles, names, units, dates and missing values are the only ones.
 */
public final class WorkbookFile implements RawFile {
    /** A zip of a few kilobytes can claim 17,000,000,000 empty cells, or one long text in each of many. */
    private static final long MAX_CHARACTERS = 2_000_000_000;

    private static final Pattern STARTS_AS_VALUE = Pattern.compile("\\s*[-+−]?[.,]?\\d");

    private final Workbook workbook;
    private final ScratchSpace scratch = new ScratchSpace();
    private TextOptions options = TextOptions.DETECT;

    public WorkbookFile(Workbook workbook) {
        this.workbook = scratch.own(workbook);
    }

    /** Prints a number so that its point cannot pass for a thousands separator, whatever the cells of text suggest. */
    public static String cell(double number) {
        String text = NumberText.format(number);
        int end = text.contains("e") ? text.indexOf('e') : text.length();
        return end >= 4 && text.charAt(end - 4) == '.' ? text.substring(0, end) + "0" + text.substring(end) : text;
    }

    /** Sets what the user has said of the header and the cells. An encoding and a delimiter have no meaning here. */
    public void setTextOptions(TextOptions given) {
        options = given;
    }

    @Override
    public List<String> sheets() {
        return workbook.sheets();
    }

    /** Returns the only visible sheet that has rows of values. */
    @Override
    public Optional<RawTable> table() throws IOException {
        List<String> visible =
                sheets().stream().filter(sheet -> !workbook.isHidden(sheet)).toList();
        List<String> filled = new ArrayList<>();
        for (String sheet : visible) {
            if (visible.size() == 1 || hasValues(sheet)) {
                filled.add(sheet);
            }
        }
        if (filled.isEmpty()) {
            throw new DataException("none of its visible sheets has rows of numbers");
        }
        if (filled.size() > 1) {
            throw new DataException("it has numbers on the sheets "
                    + Wording.list(filled.stream().map(CellRules::quoted).toList()) + ". Choose one with --sheet");
        }
        return sheet(filled.get(0));
    }

    @Override
    public Optional<RawTable> sheet(String name) throws IOException {
        Path text = scratch.temporaryFile();
        try (Writer out = Files.newBufferedWriter(text)) {
            workbook.read(name, new LineWriter(out));
        }
        TextFormat format =
                new TextFormat(options.withEncoding(StandardCharsets.UTF_8).withDelimiter('\t'));
        return scratch.own(format.open(text)).table();
    }

    @Override
    public void close() {
        scratch.close();
    }

    /** Returns whether two rows, the fewest that can be fitted, have a number or a date. */
    private boolean hasValues(String sheet) throws IOException {
        int[] found = {0};
        workbook.read(sheet, (number, cells) -> {
            Progress.checkInterrupt();
            found[0] += cells.stream()
                            .anyMatch(cell -> STARTS_AS_VALUE.matcher(cell).lookingAt())
                    ? 1
                    : 0;
            return found[0] < 2;
        });
        return found[0] == 2;
    }

    /** Writes rows with tabs between the cells, each as wide as the widest so far. */
    private static final class LineWriter implements Workbook.RowVisitor {
        private final Writer out;
        private int lines;
        private int width = 1;
        private long characters;

        LineWriter(Writer out) {
            this.out = out;
        }

        @Override
        public boolean visit(int number, List<String> cells) throws IOException {
            int filled = cells.size();
            while (filled > 0 && cells.get(filled - 1).isBlank()) {
                filled--;
            }
            if (filled > 0) {
                while (lines < number - 1) {
                    write(List.of());
                }
                width = Math.max(width, filled);
                write(cells.subList(0, filled));
            }
            return true;
        }

        private void write(List<String> cells) throws IOException {
            Progress.checkInterrupt();
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < width; column++) {
                String cell = column < cells.size() ? cells.get(column) : "";
                // Without quotes, a row that starts with a label such as #1 would be a comment.
                line.append(needsQuotes(cell, cells.size() > 1) ? quoted(cell) : cell);
                line.append(column == width - 1 ? '\n' : '\t');
            }
            characters += line.length();
            if (characters > MAX_CHARACTERS) {
                throw new DataException("the sheet has more than 2,000,000,000 characters, which is the limit");
            }
            out.append(line);
            lines++;
        }

        private static boolean needsQuotes(String cell, boolean amongOthers) {
            String start = cell.stripLeading();
            return (amongOthers && (start.startsWith("#") || start.startsWith("%") || start.startsWith("//")))
                    || cell.chars().anyMatch(c -> c == '"' || c < ' ');
        }

        /** A cell's own line ends become spaces, so that a line's number is that of its row. */
        private static String quoted(String cell) {
            return '"' + cell.replaceAll("\\p{Cntrl}+", " ").replace("\"", "\"\"") + '"';
        }
    }
}
