package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.HoldoutScorer;
import dev.koopman.analytics.runs.Sample;
import dev.koopman.analytics.search.strategy.SearchLimits;
import dev.koopman.analytics.search.strategy.SearchSpace;
import dev.koopman.analytics.search.strategy.SearchStrategy;
import dev.koopman.analytics.search.strategy.Stopwatch;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/**
 * Chooses observables, a regressor and a roll-out by {@linkplain CrossValidation cross-validation}. It tries delays,
 * dictionaries, ridges, ranks, and stable and bilinear forms, cheap ones first, and refines the best. Algorithms whose
 * module is absent are left out. Immutable.
 *
 * <pre>{@code
 * SearchResult result = Search.create().withBudget(Duration.ofSeconds(30)).run(data);
 * KoopmanModel model = result.model();
 * }</pre>
 */
public final class Search {
    private static final double STANDARD_SECONDS = 60;

    private final OptionalDouble seconds;
    private final OptionalInt candidates;
    private final OptionalInt maxHistory;
    private final int seed;
    private final Supplier<Execution> execution;

    private Search(
            OptionalDouble seconds,
            OptionalInt candidates,
            OptionalInt maxHistory,
            int seed,
            Supplier<Execution> execution) {
        this.seconds = seconds;
        this.candidates = candidates;
        this.maxHistory = maxHistory;
        this.seed = seed;
        this.execution = execution;
    }

    /** Returns the search with a budget of 60 seconds and the seed 0. */
    public static Search create() {
        return new Search(OptionalDouble.empty(), OptionalInt.empty(), OptionalInt.empty(), 0, Execution::standard);
    }

    /**
     * Returns this search with the most time that it may take, the last fit included. It takes longer only where reading
     * the data and fitting one candidate to it do, and then warns.
     */
    public Search withBudget(Duration time) {
        double given = time.toSeconds() + time.toNanosPart() / 1e9;
        if (given <= 0) {
            throw new SpecException("the budget must be above 0 seconds, not " + Wording.number(given));
        }
        return new Search(OptionalDouble.of(given), candidates, maxHistory, seed, execution);
    }

    /** Returns this search with the most candidates. Unless it is also given a budget it has none, and so it repeats. */
    public Search withCandidates(int count) {
        CrossValidation.atLeast(1, count, "the number of candidates");
        return new Search(seconds, OptionalInt.of(count), maxHistory, seed, execution);
    }

    /** Returns this search with the most rows that the model may need to start. The default is 128. */
    public Search withMaxHistory(int rows) {
        CrossValidation.atLeast(1, rows, "the most history");
        return new Search(seconds, candidates, OptionalInt.of(rows), seed, execution);
    }

    /** Returns this search with another order of candidates, and other random dictionaries. */
    public Search withSeed(int other) {
        return new Search(seconds, candidates, maxHistory, other, execution);
    }

    /** Returns this search with a backend, a bound on threads or a progress listener, which hears of candidates. */
    public Search withExecution(Execution other) {
        return new Search(seconds, candidates, maxHistory, seed, () -> other);
    }

    /**
     * Searches, and fits the winner to all the data. Of data too large for memory, validation sees a bounded part.
     *
     * <p>If the thread is interrupted, the best candidate so far is fitted and returned, and the thread's flag is left
     * set: clear it with {@link Thread#interrupted()} before further work, such as saving the model.
     *
     * @throws DataException if the data cannot be fitted, or has too few rows to hold some out
     * @throws NumericalException if every candidate diverges
     * @throws CancellationException on an interrupt before any candidate has a score, or on a second one
     */
    public SearchResult run(DataSource data) {
        return run(data, Stopwatch.start());
    }

    SearchResult run(DataSource data, Stopwatch stopwatch) {
        SearchLimits limits = new SearchLimits(
                stopwatch,
                seconds.orElse(candidates.isPresent() ? Double.POSITIVE_INFINITY : STANDARD_SECONDS),
                candidates.orElse(Integer.MAX_VALUE));
        Execution chosen = execution.get();
        try (DataPasses passes = DataPasses.of(data)) {
            Folds folds = Folds.sufficient(Sample.of(passes.source().orElseThrow(), chosen.progress()));
            SearchSpace space = new SearchSpace(
                    folds,
                    Math.min(
                            maxHistory.orElse(CrossValidation.STANDARD_HISTORY),
                            CrossValidation.affordableHistory(folds)));
            HoldoutScorer scorer = new HoldoutScorer(folds, space.maxDelays + 1, folds.horizon());
            try (SearchRun search = new SearchRun(folds, scorer, chosen, limits)) {
                new SearchStrategy(space, search, scorer.horizon() > 1, seed).run();
                return search.finish(passes);
            }
        }
    }
}
