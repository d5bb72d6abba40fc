package dev.koopman.io;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * The data of some files, checked and in order. It can be read any number of times, by several threads at once. Closing
 * it frees its temporary files.
 */
public final class FileData implements DataSource, AutoCloseable {
    private final Schema schema;
    private final Consumer<Consumer<Block>> blocks;
    private final long rows;
    private final TimeStyle timeStyle;
    private final List<Warning> warnings;
    private final Scratch scratch;

    FileData(
            Schema schema,
            Consumer<Consumer<Block>> blocks,
            long rows,
            TimeStyle timeStyle,
            List<Warning> warnings,
            Scratch scratch) {
        this.schema = schema;
        this.blocks = blocks;
        this.rows = rows;
        this.timeStyle = timeStyle;
        this.warnings = List.copyOf(warnings);
        this.scratch = scratch;
    }

    /**
     * Returns a time of this data as the files would spell it. Dates are read as seconds, days or months since the
     * first one; this turns any such number, also one past the end, back into a date. It works after {@link #close}.
     */
    public String formatTime(double time) {
        return timeStyle.format(time);
    }

    TimeStyle timeStyle() {
        return timeStyle;
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public void read(Consumer<Block> consumer) {
        if (scratch.isClosed()) {
            throw new IllegalStateException("the data was closed");
        }
        blocks.accept(consumer);
    }

    @Override
    public OptionalLong rowCount() {
        return OptionalLong.of(rows);
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public void close() {
        scratch.close();
    }

    @Override
    public String toString() {
        return Wording.count(rows, "row") + "; " + schema;
    }
}
