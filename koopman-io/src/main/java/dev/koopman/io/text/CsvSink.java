package dev.koopman.io.text;

import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableSink;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes a table as text, after RFC 4180 but with LF line ends. Closing it flushes the writer. */
public final class CsvSink implements TableSink {
    private final Writer out;
    private final List<RawColumn> columns;
    private final char delimiter;
    private final StringBuilder lines = new StringBuilder();

    public CsvSink(Writer out, List<RawColumn> columns, char delimiter) {
        this.out = out;
        this.columns = columns;
        this.delimiter = delimiter;
        for (int column = 0; column < columns.size(); column++) {
            append(CellKinds.guarded(columns.get(column).name()), true, column);
        }
    }

    @Override
    public void write(Chunk chunk) throws IOException {
        for (int row = 0; row < chunk.rows(); row++) {
            for (int column = 0; column < columns.size(); column++) {
                String cell = chunk.text(column, row);
                RawColumn.Type type = columns.get(column).type();
                append(
                        cell == null ? "" : type == RawColumn.Type.TEXT ? CellKinds.guarded(cell) : cell,
                        type == RawColumn.Type.TEXT || type == RawColumn.Type.TIMESTAMP,
                        column);
            }
        }
        out.append(lines);
        lines.setLength(0);
    }

    @Override
    public void close() throws IOException {
        out.append(lines).flush();
        lines.setLength(0);
    }

    private void append(String cell, boolean isText, int column) {
        if (isText && needsQuotes(cell)) {
            lines.append('"').append(cell.replace("\"", "\"\"")).append('"');
        } else {
            lines.append(cell);
        }
        lines.append(column == columns.size() - 1 ? '\n' : delimiter);
    }

    /** Quotes what any spreadsheet may split at, and what a reader may take for a comment. */
    private static boolean needsQuotes(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if ("\",;\t\r\n".indexOf(cell.charAt(i)) >= 0) {
                return true;
            }
        }
        return cell.startsWith("#") || cell.startsWith("%") || cell.startsWith("//");
    }
}
