package dev.koopman.analytics.folds;

import dev.koopman.api.fit.FitCache;
import java.util.function.Supplier;

/**
 * Remembers the stages of iterative fits, with the time that each took. A fit that finds its stages here is quick, and says nothing
 * of how long the same fit to other rows will take, unless that time is added. Safe to share between threads.
 */
public final class StageCache {
    /** A stage holds up to some thousand numbers, so this many take some tens of megabytes. */
    private static final int STAGES = 8192;

    private final LruCache<Record, Stage> stages = new LruCache<>(STAGES, stage -> 1);

    private record Stage(Record result, double seconds) {}

    /** Returns a view for one fit, which belongs to one thread. */
    public View view() {
        return new View();
    }

    /** The cache as one fit sees it. */
    public final class View implements FitCache {
        private double savedSeconds;

        private View() {}

        /** Returns the time that the stages which it found had taken. */
        public double savedSeconds() {
            return savedSeconds;
        }

        @Override
        public <V extends Record> V get(Record key, Class<V> type, Supplier<V> stage) {
            long began = System.nanoTime();
            double savedBefore = savedSeconds;
            Stage found = stages.get(
                    key, () -> new Stage(stage.get(), (System.nanoTime() - began) / 1e9 + savedSeconds - savedBefore));
            savedSeconds = savedBefore + Math.max(0, found.seconds - (System.nanoTime() - began) / 1e9);
            return type.cast(found.result);
        }
    }
}
