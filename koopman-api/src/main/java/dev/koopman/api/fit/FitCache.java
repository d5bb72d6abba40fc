package dev.koopman.api.fit;

import java.util.function.Supplier;

/**
 * Remembers the stages of iterative fits, so that one which shares its beginning with an earlier one goes on from there.
 * A search uses this to give more iterations to a promising candidate. It never changes a result, and may forget
 * anything. An implementation is safe to share between threads.
 */
public interface FitCache {
    /** Remembers nothing. */
    FitCache NONE = new FitCache() {
        @Override
        public <V extends Record> V get(Record key, Class<V> type, Supplier<V> stage) {
            return stage.get();
        }
    };

    /**
     * Returns what was computed under an equal key, or else computes it.
     *
     * @param key everything that the result depends on, the data included
     * @param stage gives a small result that nobody changes
     */
    <V extends Record> V get(Record key, Class<V> type, Supplier<V> stage);
}
