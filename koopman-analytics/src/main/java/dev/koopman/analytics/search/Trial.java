package dev.koopman.analytics.search;

import dev.koopman.analytics.adjoint.Rehearsal;
import java.util.Optional;

/**
 * A candidate, with what it takes to fit it again.
 *
 * @param rehearsal the stages of its refinement, if it is refined
 * @param refinable whether its models could be refined
 * @param refitSeconds an estimate of the time that fitting it to all the data takes
 * @param cause what it threw, if that is why it failed
 */
record Trial(
        Candidate candidate,
        Optional<Rehearsal> rehearsal,
        boolean refinable,
        double refitSeconds,
        Optional<RuntimeException> cause) {
    static Trial failed(Choice choice, String reason) {
        return new Trial(Candidate.failed(choice, reason), Optional.empty(), false, 0, Optional.empty());
    }

    static Trial threw(Choice choice, RuntimeException cause) {
        String reason = cause.getMessage() == null ? cause.toString() : cause.getMessage();
        return new Trial(Candidate.failed(choice, reason), Optional.empty(), false, 0, Optional.of(cause));
    }

    boolean succeeded() {
        return candidate.failure().isEmpty();
    }

    double error() {
        return candidate.error();
    }
}
