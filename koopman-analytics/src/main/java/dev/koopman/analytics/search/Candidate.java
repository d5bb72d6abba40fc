package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.FoldScore;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.api.Koopman;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A line of a leaderboard: what was tried, and how it did. Immutable. */
public final class Candidate {
    final CandidateSpec spec;
    final List<FoldScore> scores;

    private final int liftedDimension;
    private final int startRows;
    private final Optional<String> failure;

    private Candidate(
            CandidateSpec spec, List<FoldScore> scores, int liftedDimension, int startRows, Optional<String> failure) {
        this.spec = spec;
        this.scores = scores;
        this.liftedDimension = liftedDimension;
        this.startRows = startRows;
        this.failure = failure;
    }

    static Candidate scored(CandidateSpec spec, List<FoldScore> scores, int liftedDimension, int startRows) {
        return new Candidate(spec, List.copyOf(scores), liftedDimension, startRows, Optional.empty());
    }

    static Candidate failed(CandidateSpec spec, String reason) {
        return new Candidate(spec, List.of(FoldScore.DIVERGED), 0, 0, Optional.of(reason));
    }

    /** Returns the spec of its observables. */
    public String observables() {
        return spec.observables();
    }

    /** Returns the spec of its regressor. */
    public String regressor() {
        return spec.regressor();
    }

    /** Returns its roll-out. */
    public Rollout rollout() {
        return spec.rollout();
    }

    /** Returns whether {@link Refinement#create()} fits it, as {@code fit --refine} does. */
    public boolean isRefined() {
        return spec.refined();
    }

    /** Returns whether it knows no dynamics. A search of a series returns such a one where nothing beats it. */
    public boolean isNaive() {
        return Spec.parse(regressor()) instanceof Spec.Call call && call.name().equals("naive");
    }

    /** Returns its observables, regressor and roll-out, ready to fit to other data. */
    public Koopman koopman() {
        return spec.recipe();
    }

    /** Returns its {@linkplain Validation#error() validation error}, which is infinite if it failed. */
    public double error() {
        return Validation.mean(FoldScore.errors(scores));
    }

    /** Returns the length of its models' z, or 0 if it failed. */
    public int liftedDimension() {
        return liftedDimension;
    }

    /** Returns the rows that its models start from, or 0 if it failed. */
    public int startRows() {
        return startRows;
    }

    /** Returns why it has no score, such as that it diverged. */
    public Optional<String> failure() {
        return failure;
    }

    @Override
    public String toString() {
        return observables() + " with " + regressor() + ", " + rollout().name().toLowerCase(Locale.ROOT)
                + (isRefined() ? ", refined: " : ": ") + failure.orElseGet(() -> Wording.number(error()));
    }
}
