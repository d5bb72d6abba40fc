package dev.koopman.analytics.folds;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Spec;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/** Fits recipes to one training side, so that those with the same observables share a lifting and a pass. */
final class SharedPasses implements DataPasses {
    private final DataPasses side;
    private final DataPasses passes;
    private final Caches caches;

    /** What all the folds of a split remember together. The sizes count doubles. */
    static final class Caches {
        private final LruCache<Pass, Statistics> statistics =
                new LruCache<>(1 << 22, each -> (long) each.mean().length * Math.min(each.rows(), 10_000));
        private final LruCache<Pass, PairSummary> summaries = new LruCache<>(1 << 23, each -> {
            long columns = each.columns().count();
            return columns * Math.min(columns, each.census().pairs());
        });
        private final LruCache<Fitted, Lifting> liftings = new LruCache<>(1 << 14, Lifting::size);
    }

    private record Pass(DataPasses side, boolean feedthrough, SavedPart lifting, Optional<PairColumns> columns) {}

    private record Fitted(DataPasses side, boolean feedthrough, Spec observables, Channels channels) {}

    SharedPasses(DataPasses side, Caches caches) {
        this(side, false, caches);
    }

    private SharedPasses(DataPasses side, boolean feedthrough, Caches caches) {
        this.side = side;
        passes = feedthrough ? side.withFeedthrough() : side;
        this.caches = caches;
    }

    KoopmanModel fit(Koopman recipe, Execution execution) {
        return recipe.withObservables(new FittedOnce(recipe.observables(), recipe.hasFeedthrough()))
                .withExecution(execution)
                .fit(this);
    }

    @Override
    public DataPasses withFeedthrough() {
        return new SharedPasses(side, true, caches);
    }

    @Override
    public boolean hasFeedthrough() {
        return passes.hasFeedthrough();
    }

    @Override
    public Schema schema() {
        return passes.schema();
    }

    @Override
    public Statistics statistics(Lifting lifting, Execution execution) {
        return key(lifting, Optional.empty())
                .map(key -> caches.statistics.get(key, () -> passes.statistics(lifting, execution)))
                .orElseGet(() -> passes.statistics(lifting, execution));
    }

    @Override
    public PairSummary summarize(Lifting lifting, PairColumns asked, Execution execution) {
        // The exact summary of all columns serves a plain regression and every truncation alike.
        PairColumns all = PairColumns.of(lifting);
        PairColumns columns = asked.equals(all.forRegression()) ? all : asked;
        return key(lifting, Optional.of(columns))
                .map(key -> caches.summaries.get(key, () -> passes.summarize(lifting, columns, execution)))
                .orElseGet(() -> passes.summarize(lifting, columns, execution));
    }

    @Override
    public Optional<DataSource> source() {
        return passes.source();
    }

    /** A lifting that holds code cannot be told from another, so its passes are not remembered. */
    private Optional<Pass> key(Lifting lifting, Optional<PairColumns> columns) {
        try {
            return Optional.of(new Pass(side, hasFeedthrough(), lifting.save(), columns));
        } catch (ModelFileException holdsCode) {
            return Optional.empty();
        }
    }

    /** Placing centres can cost more than the pass that follows. */
    private final class FittedOnce implements Observables {
        private final Observables observables;
        private final boolean feedthrough;

        FittedOnce(Observables observables, boolean feedthrough) {
            this.feedthrough = feedthrough;
            this.observables = observables;
        }

        @Override
        public Spec spec() {
            return observables.spec();
        }

        /** The profile checks those of the observables themselves. */
        @Override
        public Set<Capability> capabilities() {
            return EnumSet.allOf(Capability.class);
        }

        @Override
        public Lifting fit(DataProfile data) {
            return caches.liftings.get(
                    new Fitted(side, feedthrough, spec(), data.channels()), () -> data.fit(observables));
        }
    }
}
