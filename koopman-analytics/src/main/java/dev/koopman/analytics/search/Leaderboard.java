package dev.koopman.analytics.search;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The trials so far, in the order in which they were proposed. It belongs to one thread. */
final class Leaderboard {
    /** Errors below this are those of rounding and integration, and are all as good as each other. */
    static final double EXACT = 1e-6;

    private static final double NEARLY = 1.02;

    /** Each row that a model needs to start is a burden like a feature. The plainer form wins a tie. */
    private static final Comparator<Candidate> SMALLER = Comparator.<Candidate>comparingInt(
                    each -> each.liftedDimension() + each.startRows())
            .thenComparingInt(Candidate::startRows)
            .thenComparing(Candidate::isRefined)
            .thenComparing(Candidate::rollout)
            .thenComparingDouble(Candidate::error);

    private final Map<Choice, Trial> trials = new LinkedHashMap<>();

    /** Adds a trial, or replaces that of the same choice. */
    void put(Trial trial) {
        trials.put(trial.candidate().choice, trial);
    }

    Optional<Trial> find(Choice choice) {
        return Optional.ofNullable(trials.get(choice));
    }

    List<Trial> all() {
        return List.copyOf(trials.values());
    }

    int count() {
        return trials.size();
    }

    double leastError() {
        return succeeded().mapToDouble(Trial::error).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns the smallest of those that are nearly the best. */
    Optional<Trial> winner() {
        double bound = Math.max(EXACT, NEARLY * leastError());
        return succeeded().filter(trial -> trial.error() <= bound).min(Comparator.comparing(Trial::candidate, SMALLER));
    }

    private Stream<Trial> succeeded() {
        return trials.values().stream().filter(Trial::succeeded);
    }
}
