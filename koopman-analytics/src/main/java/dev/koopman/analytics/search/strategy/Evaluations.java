package dev.koopman.analytics.search.strategy;

import java.util.List;
import java.util.OptionalDouble;

/** What a {@link SearchStrategy} needs of the search that it steers. */
public interface Evaluations {
    /** Errors below this are those of rounding and integration, and are all as good as each other. */
    double EXACT = 1e-6;

    /** Fits and scores those of the candidates that are new, as far as the limits allow. */
    void evaluate(List<CandidateSpec> specs);

    /** Returns whether a limit or an interrupt has ended the search. */
    boolean isOver();

    SearchLimits limits();

    /** Returns the number of candidates that have been tried. */
    int count();

    /** Scores candidates that are not to be on the leaderboard, and returns the least of their errors. */
    double probe(List<CandidateSpec> specs);

    /** Scores variants of a candidate that are not to be on the leaderboard, and gives it the mean of their scores and its own. */
    void average(CandidateSpec spec, List<CandidateSpec> variants);

    /** Lets a candidate go before smaller ones that are as good. */
    void prefer(CandidateSpec spec);

    /** Keeps a candidate from winning, for a reason that the leaderboard gives. */
    void ruleOut(CandidateSpec spec, String reason);

    /** Returns the time that a candidate took on all folds, or would have taken had it found nothing remembered. */
    double seconds(CandidateSpec spec);

    /** Returns whether a candidate that may win is as good as exact. */
    boolean hasExact();

    /** Returns a candidate's validation error: infinite if it failed, and nothing if it has not been tried. */
    OptionalDouble error(CandidateSpec spec);

    /** Returns whether a candidate has succeeded, with models of a kind that can be refined. */
    boolean isRefinable(CandidateSpec spec);
}
