package dev.koopman.analytics.search.strategy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The search within one family of models, as a queue of rounds. A round may plan further ones. */
abstract class FamilySearch {
    final SearchSpace space;
    final Evaluations search;
    private final Deque<Runnable> rounds = new ArrayDeque<>();
    private final Set<CandidateSpec> tried = new HashSet<>();

    FamilySearch(SearchSpace space, Evaluations search) {
        this.space = space;
        this.search = search;
    }

    /** Returns whether it has anything left to try. */
    final boolean isOpen() {
        return !rounds.isEmpty();
    }

    /** Takes the next round. */
    final void advance() {
        rounds.remove().run();
    }

    /** Returns the least error of its candidates, which is infinite while none has succeeded. */
    final double leastError() {
        return tried.stream().mapToDouble(this::error).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns whether its least error does not yet show what it can do. */
    boolean isStarting() {
        return false;
    }

    final void plan(Runnable round) {
        rounds.add(round);
    }

    final void tryAll(List<CandidateSpec> specs) {
        search.evaluate(specs);
        tried.addAll(specs);
    }

    /** Returns a candidate's error, which is infinite unless it has succeeded. */
    final double error(CandidateSpec spec) {
        return search.error(spec).orElse(Double.POSITIVE_INFINITY);
    }
}
