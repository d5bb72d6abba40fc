package dev.koopman.analytics.search;

import dev.koopman.analytics.adjoint.RefinementSchedule;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import java.util.Optional;

/**
 * A candidate, with what it takes to fit it again.
 *
 * @param schedule the stages of its refinement, if it is refined
 * @param refinable whether its models could be refined
 * @param refitSeconds an estimate of the time that fitting it to all the data takes
 * @param cause what it threw, if that is why it failed
 */
record Evaluation(
        Candidate candidate,
        Optional<RefinementSchedule> schedule,
        boolean refinable,
        double refitSeconds,
        Optional<RuntimeException> cause) {
    static Evaluation failed(CandidateSpec spec, String reason) {
        return new Evaluation(Candidate.failed(spec, reason), Optional.empty(), false, 0, Optional.empty());
    }

    static Evaluation threw(CandidateSpec spec, RuntimeException cause) {
        String reason = cause.getMessage() == null ? cause.toString() : cause.getMessage();
        return new Evaluation(Candidate.failed(spec, reason), Optional.empty(), false, 0, Optional.of(cause));
    }

    boolean succeeded() {
        return candidate.failure().isEmpty();
    }

    double error() {
        return candidate.error();
    }
}
