package dev.koopman.analytics.search;

import dev.koopman.analytics.adjoint.RefinementSchedule;
import dev.koopman.analytics.folds.FoldScore;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A candidate, with what it takes to fit it again.
 *
 * @param schedule the stages of its refinement, if it is refined
 * @param refinable whether its models could be refined
 * @param seconds the time that it took on all folds, or would have taken had it found nothing remembered
 * @param finishSeconds an estimate of the time to fit it to all the data, and to test and calibrate that model
 * @param objection why it may not win, although its score still guides the search
 * @param cause what it threw, if that is why it failed
 */
record Evaluation(
        Candidate candidate,
        Optional<RefinementSchedule> schedule,
        boolean refinable,
        double seconds,
        double finishSeconds,
        Optional<String> objection,
        Optional<RuntimeException> cause) {
    static Evaluation failed(CandidateSpec spec, String reason) {
        return failed(spec, reason, Optional.empty());
    }

    private static Evaluation failed(CandidateSpec spec, String reason, Optional<RuntimeException> cause) {
        return new Evaluation(Candidate.failed(spec, reason), Optional.empty(), false, 0, 0, Optional.empty(), cause);
    }

    static Evaluation threw(CandidateSpec spec, RuntimeException cause) {
        return failed(spec, cause.getMessage() == null ? cause.toString() : cause.getMessage(), Optional.of(cause));
    }

    Evaluation ruledOut(String reason) {
        return new Evaluation(candidate, schedule, refinable, seconds, finishSeconds, Optional.of(reason), cause);
    }

    /** Returns it with the mean score on each fold of itself and some variants, or as a failure if one of those failed. */
    Evaluation averagedWith(List<Evaluation> variants) {
        if (!variants.stream().allMatch(Evaluation::succeeded)) {
            return failed(candidate.spec, "it failed with other random functions");
        }
        List<FoldScore> means = IntStream.range(0, candidate.scores.size())
                .mapToObj(fold -> new FoldScore(
                        Stream.concat(Stream.of(this), variants.stream())
                                .mapToDouble(
                                        each -> each.candidate.scores.get(fold).error())
                                .average()
                                .orElseThrow(),
                        candidate.scores.get(fold).byOctave()))
                .toList();
        return new Evaluation(
                Candidate.scored(candidate.spec, means, candidate.liftedDimension(), candidate.startRows()),
                schedule,
                refinable,
                seconds,
                finishSeconds,
                objection,
                cause);
    }

    Evaluation allowed() {
        return new Evaluation(candidate, schedule, refinable, seconds, finishSeconds, Optional.empty(), cause);
    }

    boolean succeeded() {
        return candidate.failure().isEmpty();
    }

    boolean mayWin() {
        return succeeded() && objection.isEmpty();
    }

    double error() {
        return candidate.error();
    }

    /** Returns its line of the leaderboard. */
    Candidate line() {
        return objection
                .filter(unused -> succeeded())
                .map(reason -> Candidate.failed(candidate.spec, reason))
                .orElse(candidate);
    }
}
