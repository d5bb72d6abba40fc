package dev.koopman.api.fit;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.pipeline.LocalPasses;
import java.util.List;
import java.util.Optional;

/**
 * The two passes that a fit makes over its data, wherever that lies. A cluster implements them by running the local
 * ones on each part and merging the results; a search, by remembering them.
 */
public interface DataPasses extends AutoCloseable {
    /** Returns the passes over a local source. One that can be read only once is spooled to a temporary file. */
    static DataPasses of(DataSource source) {
        return new LocalPasses(source, false);
    }

    /** Returns what the data holds. */
    Schema schema();

    /** Returns the statistics of the lifted data. */
    Statistics statistics(Lifting lifting, Execution execution);

    /** Returns the summary of the lifted data's pairs of rows, of which there may be none. */
    PairSummary summarize(Lifting lifting, PairColumns columns, Execution execution);

    /** Returns the rows themselves, where they are within reach. Without them, only a {@link SummaryRegressor} fits. */
    default Optional<DataSource> source() {
        return Optional.empty();
    }

    /**
     * Returns the passes over the same data with each row's inputs replaced by the next row's, from which a fit gives a
     * model with {@linkplain dev.koopman.api.Koopman#withFeedthrough feedthrough}. Closing these passes closes those too.
     *
     * @throws SpecException if these passes cannot do that
     */
    default DataPasses withFeedthrough() {
        throw new SpecException("feedthrough is not offered by these passes over the data");
    }

    /** Returns whether these passes are {@link #withFeedthrough()}. */
    default boolean hasFeedthrough() {
        return false;
    }

    /** Returns what the user should know about the data. */
    default List<Warning> warnings() {
        return List.of();
    }

    /** Frees what the passes hold, but not the data's source. */
    @Override
    default void close() {}
}
