package dev.koopman.io.write;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableSink;
import dev.koopman.api.table.OutputColumn;
import dev.koopman.api.table.Role;
import dev.koopman.api.table.Roles;
import dev.koopman.io.store.ColumnStore;
import dev.koopman.io.text.NumberText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers a source's blocks into the chunks that a format writes. */
public final class OutputTable implements Chunk {
    private final TimeStyle timeStyle;
    private final double timeStep;
    private final List<OutputColumn> columns;
    private final int timeColumn;
    private final double[][] values;
    private final String[] labels;
    private final double[] episodeNumbers;
    private int rows;
    private long written;
    private String label = "";
    private long episodes;

    public OutputTable(Schema schema, TimeStyle timeStyle) {
        this.timeStyle = timeStyle;
        timeStep = schema.timeStep();
        columns = OutputColumn.of(schema, timeStyle.isDates() ? RawColumn.Type.TIMESTAMP : RawColumn.Type.REAL);
        timeColumn = columns.stream().map(OutputColumn::role).toList().indexOf(Role.TIME);
        int capacity = ColumnStore.batchSize(schema.columns());
        values = new double[schema.columns()][capacity];
        labels = new String[capacity];
        episodeNumbers = new double[capacity];
    }

    public List<RawColumn> columns() {
        return columns.stream().map(OutputColumn::column).toList();
    }

    /** Says how to read the table back from a file without names, where every column would be taken for state. */
    public List<Warning> lostRoles(Path file) {
        Map<Role, List<String>> roles = new LinkedHashMap<>();
        for (int column = 0; column < columns.size(); column++) {
            roles.computeIfAbsent(columns.get(column).role(), role -> new ArrayList<>())
                    .add(Integer.toString(column + 1));
        }
        roles.remove(Role.STATE);
        String flags = roles.entrySet().stream()
                .map(role -> role.getKey().flag() + " " + String.join(",", role.getValue()))
                .collect(Collectors.joining(" "));
        return flags.isEmpty()
                ? List.of()
                : List.of(new Warning("unnamed-columns", file + " has no column names: read it with " + flags));
    }

    public void send(DataSource source, TableSink sink, Progress progress) {
        long total = source.rowCount().orElse(-1);
        Runnable flush = () -> {
            Progress.checkInterrupt();
            try {
                sink.write(this);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            written += rows;
            rows = 0;
            progress.update("writing", written, total);
        };
        source.read(block -> take(block, flush));
        if (rows > 0) {
            flush.run();
        }
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public void numbers(int column, int from, int count, double[] target, int offset) {
        int place = columns.get(column).real();
        System.arraycopy(place == Roles.NONE ? episodeNumbers : values[place], from, target, offset, count);
        for (int k = offset; column == timeColumn && k < offset + count; k++) {
            target[k] = timeStyle.number(target[k]);
        }
    }

    @Override
    public void imaginaryParts(int column, int from, int count, double[] target, int offset) {
        int place = columns.get(column).imag();
        if (place == Roles.NONE) {
            Chunk.super.imaginaryParts(column, from, count, target, offset);
        } else {
            System.arraycopy(values[place], from, target, offset, count);
        }
    }

    @Override
    public String text(int column, int row) {
        OutputColumn place = columns.get(column);
        if (place.real() == Roles.NONE) {
            return labels[row];
        }
        double real = values[place.real()][row];
        if (column == timeColumn) {
            return timeStyle.format(real);
        }
        return place.imag() == Roles.NONE
                ? NumberText.format(real)
                : NumberText.format(real, values[place.imag()][row]);
    }

    @Override
    public @Nullable Temporal timestamp(int column, int row) {
        return column == timeColumn
                ? timeStyle.timestamp(values[columns.get(column).real()][row], timeStep)
                : null;
    }

    private void take(Block block, Runnable flush) {
        if (episodes == 0 || !block.episode().equals(label)) {
            label = block.episode();
            episodes++;
        }
        double number = NumberText.isWhole(label) ? Double.parseDouble(label) : (double) episodes;
        for (int from = 0; from < block.rows(); ) {
            int count = Math.min(block.rows() - from, labels.length - rows);
            block.copy(from, count, values, rows);
            Arrays.fill(labels, rows, rows + count, label);
            Arrays.fill(episodeNumbers, rows, rows + count, number);
            from += count;
            rows += count;
            if (rows == labels.length) {
                flush.run();
            }
        }
    }
}
