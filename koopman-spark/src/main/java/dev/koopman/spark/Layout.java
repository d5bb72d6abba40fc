package dev.koopman.spark;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.io.text.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The columns in use as executors see them: those of a block, then the next state if there is one, then the label. */
final class Layout implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Pattern NUMBER = Pattern.compile("\\s*[-+]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?\\s*");

    final String[] names;

    /** The place of the times, or {@link Roles#NONE} for pairs. */
    final int time;

    private final int weight;
    private final int[] origins;
    private final boolean hasEpisodes;
    private final Clock clock;

    Layout(Roles roles, Clock clock) {
        this.clock = clock;
        List<Integer> used = new ArrayList<>(roles.state);
        used.addAll(roles.inputs);
        time = append(used, roles.next.isEmpty() ? roles.time : Roles.NONE);
        weight = append(used, roles.weight);
        used.addAll(roles.next);
        origins = used.stream().mapToInt(Integer::intValue).toArray();
        names = roles.names(used).toArray(String[]::new);
        hasEpisodes = roles.episode != Roles.NONE;
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    int width() {
        return names.length;
    }

    Dataset<Row> select(Roles roles) {
        Column[] columns = new Column[width() + 1];
        for (int place = 0; place < width(); place++) {
            columns[place] =
                    (place == time ? clock.counts(roles) : roles.values(origins[place])).as(Roles.alias(place));
        }
        columns[width()] = roles.labels().as(Roles.alias(width()));
        return roles.table.select(columns);
    }

    /** Checks a selected row and copies its values, with NaN for a missing one. Returns its episode's label. */
    String read(Row row, double[] values) {
        String label = row.isNullAt(width()) ? "" : row.getString(width());
        if (time != Roles.NONE) {
            values[time] = number(row, time, label, Double.NaN);
        }
        double at = time == Roles.NONE ? Double.NaN : values[time];
        boolean empty = true;
        for (int place = 0; place < values.length; place++) {
            values[place] = number(row, place, label, at);
            empty &= Double.isNaN(values[place]);
        }
        if (time != Roles.NONE && row.isNullAt(width()) && !empty) {
            throw new DataException(place(label, at) + ": the row has no episode label");
        }
        return label;
    }

    /** Returns "episode "a", time 1.5": a table has no line numbers. */
    String place(String label, double at) {
        String episode = hasEpisodes && !label.isEmpty() ? "episode " + Cells.quoted(label) : "the table";
        return Double.isNaN(at) ? episode : episode + ", time " + clock.print(at);
    }

    String place(String label, double at, int column) {
        return place(label, at) + ", column " + Cells.quoted(names[column]);
    }

    private double number(Row row, int column, String label, double at) {
        Object cell = row.get(column);
        double value;
        if (cell instanceof Double given) {
            value = given;
        } else if (!(cell instanceof String text) || Cells.isMissing(text)) {
            value = Double.NaN;
        } else if (isNumber(text)) {
            value = Double.parseDouble(text);
        } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            value = text.equalsIgnoreCase("true") ? 1 : 0;
        } else {
            throw new DataException(place(label, at, column) + ": " + Cells.quoted(text) + " is not a number"
                    + (column == time ? ". If it is a date, make the column a timestamp in Spark first" : ""));
        }
        if (Double.isInfinite(value) || (column == weight && value < 0)) {
            throw new DataException(place(label, at, column) + ": " + Wording.number(value)
                    + (Double.isInfinite(value) ? " is not a finite number" : " is a negative weight"));
        }
        return column == time ? value + 0.0 : value; // Adding 0 turns a time of -0 into 0, which sorts with it.
    }

    private static int append(List<Integer> used, int column) {
        if (column == Roles.NONE) {
            return Roles.NONE;
        }
        used.add(column);
        return used.size() - 1;
    }
}
