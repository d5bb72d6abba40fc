package dev.koopman.arrow;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.arrow.format.ArrowSetup;
import dev.koopman.arrow.format.VectorChunk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * Arrow data, read in place: only the tile that a fit is working on is ever copied. Each episode's rows must be
 * together and in time order, and may span record batches. Nulls, NaNs and skipped samples split an episode.
 *
 * <p>A source borrows its table or reader, and allocates no Arrow memory. The caller closes them after the source's
 * last use, and does not change them until then. A fitted model refers to neither.
 */
public final class ArrowSource implements DataSource {
    /** A stream's time step is judged from at least so many rows. */
    private static final int FIRST_ROWS = 64;

    private final Roles roles;
    private final TableOptions.Missing missing;
    private final Batch current;
    private final @Nullable ArrowReader reader;

    /** The whole of a table, or the batches of a stream that were loaded to find the time step. */
    private final List<Batch> known = new ArrayList<>();

    private final @Nullable Timeline timeline;
    private final Schema schema;
    private final AtomicBoolean spent = new AtomicBoolean();
    private boolean ended;
    private volatile List<Warning> gaps = List.of();
    private volatile OptionalLong rowCount = OptionalLong.empty();

    private ArrowSource(VectorChunk table, @Nullable ArrowReader reader, Settings settings) {
        this.reader = reader;
        roles = new Roles(table, settings);
        missing = settings.missing;
        current = new Batch.InPlace(table, roles);
        if (reader == null) {
            known.add(current);
        } else if (roles.time != Roles.NONE) {
            lookAhead();
        }
        if (roles.time == Roles.NONE) {
            timeline = null;
            schema = Double.isNaN(settings.timeStep) ? roles.schema : roles.schema.withTimeStep(settings.timeStep);
        } else if (known.stream().allMatch(batch -> batch.rows() == 0)) {
            throw new DataException("the table has no rows");
        } else {
            timeline = new Timeline(roles, known, settings);
            schema = timeline.schema;
        }
    }

    /** Returns a table's rows, with the {@linkplain TableOptions#defaults() usual roles}. */
    public static ArrowSource of(VectorSchemaRoot table) {
        return of(table, TableOptions.defaults());
    }

    /**
     * Returns a table's rows. They are checked at once, and can be read any number of times.
     *
     * @throws DataException if a column is absent, a value is infinite, or the rows are out of order
     */
    public static ArrowSource of(VectorSchemaRoot table, TableOptions options) {
        return of(table, new DictionaryProvider.MapDictionaryProvider(), options);
    }

    /** Returns the rows of a table that has dictionary-encoded columns. */
    public static ArrowSource of(VectorSchemaRoot table, DictionaryProvider dictionaries, TableOptions options) {
        ArrowSetup.prepare();
        ArrowSource source = new ArrowSource(new VectorChunk(table, dictionaries), null, new Settings(options));
        source.read(block -> {});
        return source;
    }

    /** Returns a stream's rows, with the {@linkplain TableOptions#defaults() usual roles}. */
    public static ArrowSource of(ArrowReader reader) {
        return of(reader, TableOptions.defaults());
    }

    /**
     * Returns the batches that a reader has not loaded yet. They can be read once, and are checked as they come, so
     * the warnings are complete only afterwards. Where there are times, this call loads the first rows for their step.
     *
     * @throws DataException if a column is absent or the reader fails
     */
    public static ArrowSource of(ArrowReader reader, TableOptions options) {
        ArrowSetup.prepare();
        try {
            return new ArrowSource(
                    new VectorChunk(reader.getVectorSchemaRoot(), reader), reader, new Settings(options));
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    @Override
    public Schema schema() {
        return schema;
    }

    @Override
    public void read(Consumer<Block> consumer) {
        if (reader != null && spent.getAndSet(true)) {
            throw new DataException("the Arrow stream has been read, and cannot be read again. Open it anew, or keep"
                    + " its rows with Trajectories.from");
        }
        Splitter splitter = new Splitter(roles, timeline, missing, consumer);
        known.forEach(splitter::take);
        while (loadNext()) {
            splitter.take(current);
        }
        rowCount = OptionalLong.of(splitter.finish());
        gaps = splitter.warnings();
    }

    @Override
    public boolean isRereadable() {
        return reader == null;
    }

    @Override
    public OptionalLong rowCount() {
        return rowCount;
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(roles.warnings.stream(), gaps.stream()).toList();
    }

    @Override
    public String toString() {
        return "Arrow " + (reader == null ? "table" : "stream") + " with " + schema;
    }

    private void lookAhead() {
        for (int held = 0; loadNext(); held += current.rows()) {
            if (current.rows() >= FIRST_ROWS - held) {
                known.add(current);
                return;
            }
            if (current.rows() > 0) {
                known.add(new Batch.Held(current, roles.schema.columns()));
            }
        }
    }

    private boolean loadNext() {
        if (reader == null || ended) {
            return false;
        }
        Progress.checkInterrupt();
        try {
            ended = !reader.loadNextBatch();
            return !ended;
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    private static DataException unreadable(IOException failure) {
        Progress.checkInterrupt();
        return new DataException("cannot read the Arrow stream: " + failure.getMessage(), failure);
    }
}
