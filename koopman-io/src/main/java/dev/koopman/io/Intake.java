package dev.koopman.io;

import static dev.koopman.io.ColumnNames.NONE;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.RawTable;
import dev.koopman.io.text.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The one pass over a file: it checks the columns in use, keeps their numbers, and brings each episode's rows together.
 * An array is not copied unless its rows must change.
 */
final class Intake {
    private final Roles roles;
    private final Schema schema;
    private final Scratch scratch;
    private final @Nullable Clock clock;

    /** For each column of a block, the file's column, and whether it is the imaginary parts. */
    private final int[] origins;

    private final boolean[] imaginary;
    private final Map<String, Label> labels = new LinkedHashMap<>();
    private final Spool labelNumbers;
    private @Nullable Label current;
    private boolean interleaved;
    private boolean incomplete;
    private long count;
    private Rows rows;

    private static final class Label {
        final String text;
        final int number;
        long rows;

        Label(String text, int number) {
            this.text = text;
            this.number = number;
        }
    }

    /** Takes a clock if the times are dates. */
    Intake(Roles roles, boolean complex, @Nullable Clock clock, Scratch scratch) {
        this.roles = roles;
        this.clock = clock;
        this.scratch = scratch;
        schema = roles.schema(complex);
        origins = new int[schema.columns()];
        imaginary = new boolean[origins.length];
        int next = 0;
        for (int[] group : List.of(roles.state, roles.inputs)) {
            for (int plane = 0; plane < schema.channels().planes(); plane++) {
                System.arraycopy(group, 0, origins, next, group.length);
                Arrays.fill(imaginary, next, next + group.length, plane == 1);
                next += group.length;
            }
        }
        for (int column : new int[] {roles.time, roles.weight}) {
            if (column != NONE) {
                origins[next++] = column;
            }
        }
        labelNumbers = new Spool(scratch, 1);
        rows = roles.source.table() instanceof ArrayTable array && clock == null
                ? (column, from, length, target) -> inPlace(array, column, from, length, target)
                : new Spool(scratch, origins.length + 1);
    }

    /** Reads the file, and tells of each batch of rows. */
    void run(LongConsumer progress) throws IOException {
        RawTable table = roles.source.table();
        double[][] batch = new double[origins.length + 1][Rows.batchSize(origins.length + 1)];
        double[][] numbers = new double[1][batch[0].length];
        table.rewind();
        for (Chunk chunk = table.next(); chunk != null; chunk = table.next()) {
            for (int from = 0; from < chunk.rows(); from += batch[0].length) {
                Progress.checkInterrupt();
                int length = Math.min(batch[0].length, chunk.rows() - from);
                decode(chunk, from, length, batch);
                if (rows instanceof Spool spool) {
                    spool.append(batch, length);
                }
                if (roles.episode != NONE) {
                    label(chunk, from, length, batch, numbers[0]);
                    labelNumbers.append(numbers, length);
                }
                count += length;
                progress.accept(length);
            }
        }
        if (count == 0) {
            throw new DataException("it has no rows of numbers");
        }
    }

    Schema schema() {
        return schema;
    }

    /** Returns whether any value is missing. */
    boolean isIncomplete() {
        return incomplete;
    }

    /** Returns all rows as they are in the file. */
    Episode whole() {
        return new Episode(roles.source, "1", rows, origins.length, 0, count, false);
    }

    /** Returns the episodes in order of appearance. Among several files, a label starts with the file's name. */
    List<Episode> episodes(boolean amongFiles, boolean changeable) {
        String file = roles.source.name();
        long[] starts = new long[labels.size() + 1];
        labels.values().forEach(label -> starts[label.number + 1] = starts[label.number] + label.rows);
        if (interleaved) {
            long[] next = starts.clone();
            rows = Spool.copyOf(
                    rows, count, origins.length + 1, scratch, row -> next[(int) labelNumbers.get(0, row)]++);
        } else if (changeable && !(rows instanceof Spool)) {
            rows = Spool.copyOf(rows, count, origins.length + 1, scratch, row -> row);
        }
        List<Episode> episodes = new ArrayList<>();
        for (Label label : labels.values()) {
            String text = amongFiles ? file + ":" + label.text : label.text;
            episodes.add(
                    new Episode(roles.source, text, rows, origins.length, starts[label.number], label.rows, false));
        }
        if (labels.isEmpty()) {
            episodes.add(new Episode(roles.source, amongFiles ? file : "1", rows, origins.length, 0, count, false));
        }
        labels.clear();
        return episodes;
    }

    private void decode(Chunk chunk, int from, int length, double[][] batch) {
        double[] places = batch[origins.length];
        for (int k = 0; k < length; k++) {
            long place = chunk.place(from + k);
            places[k] = (double) (place > 0 ? place : count + k + 1);
        }
        for (int column = 0; column < origins.length; column++) {
            double[] values = batch[column];
            RawColumn.Type type = roles.names.type(origins[column]);
            if (clock != null && column == schema.timeColumn()) {
                dates(clock, chunk, from, length, values, places);
            } else if (imaginary[column] && type == RawColumn.Type.COMPLEX) {
                chunk.imaginaryParts(origins[column], from, length, values, 0);
            } else if (imaginary[column] || type == RawColumn.Type.EMPTY) {
                Arrays.fill(values, imaginary[column] ? 0 : Double.NaN);
            } else if (type == RawColumn.Type.TEXT) {
                switches(chunk, column, from, length, values, places);
            } else {
                chunk.numbers(origins[column], from, length, values, 0);
            }
            check(column, length, values, places);
        }
    }

    private void dates(Clock dates, Chunk chunk, int from, int length, double[] values, double[] places) {
        for (int k = 0; k < length; k++) {
            try {
                values[k] = dates.seconds(roles, chunk, from + k);
            } catch (DataException fault) {
                throw fault.getMessage().startsWith("line ") ? fault : at(places[k], roles.time, fault.getMessage());
            }
        }
    }

    /** A column of text that is asked for by name can serve if it is a switch. */
    private void switches(Chunk chunk, int column, int from, int length, double[] values, double[] places) {
        for (int k = 0; k < length; k++) {
            String cell = chunk.text(origins[column], from + k);
            if (cell == null || Cells.isMissing(cell)) {
                values[k] = Double.NaN;
            } else if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
                values[k] = cell.equalsIgnoreCase("true") ? 1 : 0;
            } else {
                throw at(
                        places[k],
                        origins[column],
                        "the column holds text such as " + Cells.quoted(cell) + ", not numbers");
            }
        }
    }

    private void check(int column, int length, double[] values, double[] places) {
        double least = column == schema.weightColumn() ? 0 : -Double.MAX_VALUE;
        for (int k = 0; k < length; k++) {
            if (!(values[k] >= least && values[k] <= Double.MAX_VALUE)) {
                if (!Double.isNaN(values[k])) {
                    throw at(
                            places[k],
                            origins[column],
                            Wording.number(values[k])
                                    + (Double.isFinite(values[k])
                                            ? " is a negative weight"
                                            : " is not a finite number"));
                }
                incomplete = true;
            }
        }
    }

    private void label(Chunk chunk, int from, int length, double[][] batch, double[] numbers) {
        for (int k = 0; k < length; k++) {
            String text = chunk.text(roles.episode, from + k);
            if (text == null && (current == null || !isEmptyRow(batch, k))) {
                throw at(batch[origins.length][k], roles.episode, "the row has no episode label");
            }
            if (current == null || (text != null && !text.equals(current.text))) {
                int known = labels.size();
                current = labels.computeIfAbsent(String.valueOf(text), key -> new Label(key, known));
                interleaved |= current.number < known;
            }
            current.rows++;
            numbers[k] = current.number;
        }
    }

    private boolean isEmptyRow(double[][] batch, int row) {
        for (int column = 0; column < origins.length; column++) {
            if (!imaginary[column] && !Double.isNaN(batch[column][row])) {
                return false;
            }
        }
        return true;
    }

    private void inPlace(ArrayTable array, int column, long from, int length, double[] target) {
        if (column < origins.length) {
            array.copy(origins[column], imaginary[column], from, length, target, 0);
            return;
        }
        for (int k = 0; k < length; k++) {
            target[k] = (double) (from + k + 1);
        }
    }

    private DataException at(double place, int column, String fault) {
        return new DataException(roles.source.table().placeName() + " " + (long) place + ", column "
                + Cells.quoted(roles.names.get(column)) + ": " + fault);
    }
}
