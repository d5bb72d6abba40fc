package dev.koopman.api.data;

import dev.koopman.api.error.Warning;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Measurements that arrive in blocks and need never be in memory whole: any number of episodes, each contiguous and in
 * time order. {@link Trajectories} is the one in memory.
 */
public interface DataSource {
    /** Returns what the blocks hold. */
    Schema schema();

    /** Hands every block to the consumer, in order, on the calling thread. */
    void read(Consumer<Block> consumer);

    /** Returns whether {@link #read} may be called again. A fit that needs two passes spools a source that says no. */
    default boolean isRereadable() {
        return true;
    }

    /** Returns the number of rows in all episodes, where it is known without reading them. */
    default OptionalLong rowCount() {
        return OptionalLong.empty();
    }

    /** Returns access to the rows by columns, if the source has that. */
    default Optional<ColumnBands> bands() {
        return Optional.empty();
    }

    /** Returns what the user should know about this data, such as that it had gaps. */
    default List<Warning> warnings() {
        return List.of();
    }

    /** Hands each episode, whole, to the consumer. Only one is in memory at a time. */
    default void forEachEpisode(Consumer<Trajectory> consumer) {
        EpisodeCollector collector = new EpisodeCollector(schema(), consumer);
        read(collector);
        collector.finish();
    }
}
