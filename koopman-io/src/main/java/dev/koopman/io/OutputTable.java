package dev.koopman.io;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.format.Chunk;
import dev.koopman.api.format.RawColumn;
import dev.koopman.api.format.TableSink;
import dev.koopman.io.text.NumberText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers a source's blocks into the chunks that a format writes. */
final class OutputTable implements Chunk {
    private static final int NONE = -1;

    private final TimeStyle timeStyle;
    private final double timeStep;
    private final List<RawColumn> columns = new ArrayList<>();
    private final List<Places> places = new ArrayList<>();
    private final int timeColumn;
    private final double[][] values;
    private final String[] labels;
    private final double[] episodeNumbers;
    private int rows;
    private long written;
    private String label = "";
    private long episodes;

    /** Where a column's parts are among a block's columns. The episode has neither. */
    private record Places(int real, int imag) {}

    OutputTable(Schema schema, TimeStyle timeStyle) {
        this.timeStyle = timeStyle;
        timeStep = schema.timeStep();
        Channels channels = schema.channels();
        schema.episodeName().ifPresent(name -> add(name, RawColumn.Type.TEXT, NONE, NONE));
        timeColumn = schema.timeName().isPresent() ? columns.size() : NONE;
        schema.timeName()
                .ifPresent(name -> add(
                        name,
                        timeStyle.isDates() ? RawColumn.Type.TIMESTAMP : RawColumn.Type.REAL,
                        schema.timeColumn(),
                        NONE));
        addAll(channels.state(), 0, channels.complex());
        addAll(channels.inputs(), channels.stateWidth(), channels.complex());
        schema.weightName().ifPresent(name -> add(name, RawColumn.Type.REAL, schema.weightColumn(), NONE));
        int capacity = Rows.batchSize(schema.columns());
        values = new double[schema.columns()][capacity];
        labels = new String[capacity];
        episodeNumbers = new double[capacity];
    }

    List<RawColumn> columns() {
        return List.copyOf(columns);
    }

    void send(DataSource source, TableSink sink, Progress progress) {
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
        int place = places.get(column).real;
        System.arraycopy(place == NONE ? episodeNumbers : values[place], from, target, offset, count);
        for (int k = offset; column == timeColumn && k < offset + count; k++) {
            target[k] = timeStyle.number(target[k]);
        }
    }

    @Override
    public void imaginaryParts(int column, int from, int count, double[] target, int offset) {
        int place = places.get(column).imag;
        if (place == NONE) {
            Chunk.super.imaginaryParts(column, from, count, target, offset);
        } else {
            System.arraycopy(values[place], from, target, offset, count);
        }
    }

    @Override
    public String text(int column, int row) {
        Places place = places.get(column);
        if (place.real == NONE) {
            return labels[row];
        }
        double real = values[place.real][row];
        if (column == timeColumn) {
            return timeStyle.format(real);
        }
        return place.imag == NONE ? NumberText.format(real) : NumberText.format(real, values[place.imag][row]);
    }

    @Override
    public @Nullable Temporal timestamp(int column, int row) {
        return column == timeColumn ? timeStyle.timestamp(values[places.get(column).real][row], timeStep) : null;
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

    private void addAll(List<String> names, int first, boolean complex) {
        for (int i = 0; i < names.size(); i++) {
            add(
                    names.get(i),
                    complex ? RawColumn.Type.COMPLEX : RawColumn.Type.REAL,
                    first + i,
                    complex ? first + names.size() + i : NONE);
        }
    }

    private void add(String name, RawColumn.Type type, int real, int imag) {
        columns.add(RawColumn.of(name, type));
        places.add(new Places(real, imag));
    }
}
