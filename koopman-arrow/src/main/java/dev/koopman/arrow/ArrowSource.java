package dev.koopman.arrow;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.OptionalFeature;
import dev.koopman.api.table.Origins;
import dev.koopman.api.table.Roles;
import dev.koopman.api.timeline.Timeline;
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
 * together and in time order, and may span record batches. Nulls, NaNs and skipped samples split an episode. In
 * {@link TableOptions}, the name of a fixed-size list or a struct stands for all its elements.
 *
 * <p>A source borrows its table or reader, and allocates no Arrow memory. The caller closes them after the source's
 * last use, and does not change them until then. A fitted model refers to neither.
 */
public final class ArrowSource implements DataSource {
    /** A stream's time step is judged from at least so many rows. */
    private static final int FIRST_ROWS = 64;

    private final VectorChunk table;
    private final @Nullable ArrowReader reader;
    private final TableOptions options;
    private final Roles roles;
    private final Origins origins;

    /** The whole of a table, or the batches of a stream that were loaded to find the time step. */
    private final List<Batch> known = new ArrayList<>();

    private final @Nullable BatchTimes batchTimes;
    private final Timeline timeline;
    private final Schema schema;
    private final List<Warning> warnings;
    private final AtomicBoolean spent = new AtomicBoolean();
    private boolean ended;
    private volatile List<Warning> gaps = List.of();
    private volatile OptionalLong rowCount = OptionalLong.empty();

    private ArrowSource(VectorChunk table, @Nullable ArrowReader reader, TableOptions options) {
        OptionalFeature.refuse(
                options,
                "is not offered by ArrowSource, which reads the rows where they lie. Write an Arrow file, and read it"
                        + " with DataFiles",
                OptionalFeature.INTERPOLATION,
                OptionalFeature.HOLDING,
                OptionalFeature.RESAMPLING,
                OptionalFeature.PAIRS,
                OptionalFeature.EMPTY_STATE);
        this.table = table;
        this.reader = reader;
        this.options = options;
        roles = Roles.of(table, options);
        warnings = new ArrayList<>(roles.warnings());
        Schema plain = roles.schema(roles.isComplex());
        origins = new Origins(roles, plain);
        if (reader == null) {
            known.add(current(0));
            ended = true;
        } else if (roles.time() != Roles.NONE) {
            lookAhead();
        }
        batchTimes = roles.time() == Roles.NONE ? null : new BatchTimes(roles, plain.timeColumn(), known, options);
        timeline = batchTimes == null
                ? Timeline.withoutTimes(options)
                : Timeline.of(batchTimes, plain.timeName().orElseThrow(), batchTimes.mayBeRounded(), options, warnings);
        if (batchTimes != null && !ended && !timeline.hasStep()) {
            throw new DataException("the first rows have no two times in one episode, so the time step is not known."
                    + " Give it with --dt, or say --time none");
        }
        schema = timeline.describe(plain, batchTimes == null ? "" : batchTimes.unit(), options);
    }

    /** Returns a table's rows, with the {@linkplain TableOptions#defaults() usual roles}. */
    public static ArrowSource of(VectorSchemaRoot table) {
        return of(table, TableOptions.defaults());
    }

    /**
     * Returns a table's rows. They are checked at once, and can be read any number of times.
     *
     * @throws DataException if a column is absent, a value is infinite, or the rows are out of order
     * @throws SpecException if the options ask for rows to be made or paired, or allow empty states
     */
    public static ArrowSource of(VectorSchemaRoot table, TableOptions options) {
        return of(table, new DictionaryProvider.MapDictionaryProvider(), options);
    }

    /** Returns the rows of a table that has dictionary-encoded columns. */
    public static ArrowSource of(VectorSchemaRoot table, DictionaryProvider dictionaries, TableOptions options) {
        ArrowSetup.prepare();
        ArrowSource source = new ArrowSource(new VectorChunk(table, dictionaries), null, options);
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
     * @throws SpecException if the options ask for rows to be made or paired, or allow empty states
     */
    public static ArrowSource of(ArrowReader reader, TableOptions options) {
        ArrowSetup.prepare();
        try {
            VectorChunk table = new VectorChunk(reader.getVectorSchemaRoot(), reader);
            return new ArrowSource(table, reader, options);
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
        Splitter splitter = new Splitter(
                roles,
                schema,
                options,
                batchTimes,
                ended ? timeline.cursor() : timeline.streamCursor(options),
                consumer);
        known.forEach(splitter::take);
        while (loadNext()) {
            splitter.take(current(splitter.seen()));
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
        return Stream.concat(warnings.stream(), gaps.stream()).toList();
    }

    @Override
    public String toString() {
        return "Arrow " + (reader == null ? "table" : "stream") + " with " + schema;
    }

    private Batch current(long rowsBefore) {
        return new Batch.InPlace(table, roles, origins, rowsBefore);
    }

    private void lookAhead() {
        for (int held = 0; loadNext(); held += table.rows()) {
            if (table.rows() >= FIRST_ROWS - held) {
                known.add(current(held));
                return;
            }
            if (table.rows() > 0) {
                known.add(new Batch.Held(current(held), origins.size()));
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
