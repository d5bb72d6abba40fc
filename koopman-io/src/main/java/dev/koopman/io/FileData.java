package dev.koopman.io;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.ColumnBands;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.io.field.CfTimes;
import dev.koopman.io.field.FieldLoader;
import dev.koopman.io.read.LoadedData;
import dev.koopman.io.store.ScratchSpace;
import dev.koopman.io.write.TimeStyle;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * The data of some files, checked and in order. It can be read any number of times, by several threads at once. Closing
 * it frees its temporary files.
 */
public final class FileData implements DataSource, AutoCloseable {
    private final LoadedData data;
    private final FieldLoader fields;
    private final ScratchSpace scratch;

    FileData(LoadedData data, FieldLoader fields, ScratchSpace scratch) {
        this.fields = fields;
        this.data = data;
        this.scratch = scratch;
    }

    /**
     * Returns a time of this data as the files would spell it. Dates are read as seconds, days or months since the
     * first one; this turns any such number, also one past the end, back into a date. It works after {@link #close}.
     */
    public String formatTime(double time) {
        return data.timeStyle().format(time);
    }

    Optional<CfTimes.Counted> dates() {
        return fields.dates();
    }

    TimeStyle timeStyle() {
        return data.timeStyle();
    }

    @Override
    public Schema schema() {
        return data.schema();
    }

    @Override
    public void read(Consumer<Block> consumer) {
        requireOpen();
        data.blocks().accept(consumer);
    }

    @Override
    public Optional<ColumnBands> bands() {
        requireOpen();
        return fields.bands();
    }

    private void requireOpen() {
        if (scratch.isClosed()) {
            throw new IllegalStateException("the data was closed");
        }
    }

    @Override
    public OptionalLong rowCount() {
        return OptionalLong.of(data.rows());
    }

    @Override
    public List<Warning> warnings() {
        return data.warnings();
    }

    @Override
    public void close() {
        scratch.close();
    }

    @Override
    public String toString() {
        return Wording.count(data.rows(), "row") + "; " + schema();
    }
}
