package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.FoldScore;
import dev.koopman.analytics.folds.HoldoutScorer;
import dev.koopman.analytics.runs.Holdout;
import dev.koopman.analytics.search.SearchResult.Ending;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.analytics.search.strategy.Evaluations;
import dev.koopman.analytics.search.strategy.SearchLimits;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.Calibration;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** The end of a search: fits the winner to all the data, tests that model, and calibrates its intervals. It is used once. */
final class FinalFit {
    /** The model of all the data is refused if its error, on rows that it has seen, is this many times the folds'. */
    private static final double MAX_REFIT_LOSS = 2;

    /** After this many models have failed their test, the next is not likely to pass. */
    private static final int MAX_REFITS = 8;

    /** A model that beats the naive one on few folds, as on a transient, is still kept if its mean error is below this share. */
    private static final double PLAINLY_BETTER = 0.7;

    private static final Warning WORSE_REFIT = new Warning(
            "worse-refit", "fitted to all the data, the winner predicts much worse than it did in validation");
    private static final Warning DIVERGING = new Warning(
            "diverging-run",
            "the winner diverges in a free run of the whole record, and no other candidate did better. Use it only over short horizons");

    private final SearchTask task;
    private final Leaderboard board;
    private final CandidateEvaluator evaluator;
    private final SearchThreads threads;
    private final Execution execution;
    private final SearchLimits limits;

    /** An interrupt asks for the best so far, and so the first does not stop this fit. */
    private final int tolerated;

    FinalFit(
            SearchTask task,
            Leaderboard board,
            CandidateEvaluator evaluator,
            SearchThreads threads,
            Execution execution,
            SearchLimits limits) {
        this.task = task;
        this.board = board;
        this.evaluator = evaluator;
        this.threads = threads;
        this.execution = execution;
        this.limits = limits;
        tolerated = Math.max(1, threads.interrupts());
    }

    /** A winner whose model fails its test gives way to the next. One that diverges does so even if the time is up. */
    SearchResult run(DataPasses passes, List<Warning> warnings, Ending ending) {
        for (int refits = 1; ; refits++) {
            Evaluation winner = winner();
            CandidateSpec spec = winner.candidate().spec;
            Future<Calibration> calibration = threads.submit(() -> Holdout.calibrate(
                    evaluator.holdouts(spec),
                    task.scorer().horizon(),
                    task.folds().heldOutRows()));
            KoopmanModel model;
            try {
                model = outcome(threads.submit(() -> refit(winner, passes)));
            } catch (NumericalException failure) {
                calibration.cancel(true);
                board.put(winner.ruledOut("its fit to all the data failed: " + failure.getMessage()));
                if (refits >= MAX_REFITS || (board.winner().isEmpty() && !task.isSeries())) {
                    throw failure;
                }
                continue;
            }
            Optional<Warning> fault = winner.candidate().isNaive()
                    ? Optional.empty()
                    : outcome(threads.submit(() -> fault(model, winner)));
            if (fault.isPresent()) {
                boolean diverges = fault.get().equals(DIVERGING);
                board.put(winner.ruledOut(
                        diverges
                                ? "it diverged when fitted to all the data"
                                : "it did much worse when fitted to all the data"));
                boolean hasNext = board.winner()
                        .map(next -> diverges || next.finishSeconds() < limits.secondsLeft())
                        .orElse(task.isSeries());
                if (refits < MAX_REFITS && hasNext) {
                    calibration.cancel(true);
                    continue;
                }
                board.put(winner);
            }
            return new SearchResult(
                    model.withCalibration(outcome(calibration))
                            .withWarnings(warnings)
                            .withWarnings(fault.stream().toList())
                            .withWarnings(lateness()),
                    winner.candidate(),
                    board.all().stream().map(Evaluation::line).toList(),
                    task.validation(winner.candidate()),
                    ending);
        }
    }

    private Evaluation winner() {
        Optional<Evaluation> best = board.winner();
        if (!task.isSeries() || best.filter(this::beatsNaive).isPresent() || allThrew()) {
            return best.orElseThrow(this::nothingWorked);
        }
        List<Evaluation> naive = new ArrayList<>();
        outcome(threads.submit(Executors.callable(
                () -> evaluator.evaluate(List.of(Baseline.best(task.baselines()).spec()), 0, naive::add))));
        if (!naive.get(0).succeeded()) {
            return best.orElseThrow(this::nothingWorked);
        }
        Evaluation chosen = naive.get(0).allowed();
        board.put(chosen);
        return chosen;
    }

    private boolean beatsNaive(Evaluation evaluation) {
        Validation validation = task.validation(evaluation.candidate());
        return validation.hasSkill() || validation.error() < PLAINLY_BETTER * validation.naiveError();
    }

    private KoopmanModel refit(Evaluation evaluation, DataPasses passes) {
        KoopmanModel fitted = evaluation
                .candidate()
                .koopman()
                .withExecution(execution.withCache(evaluator.stages()))
                .fit(passes);
        return evaluation
                .schedule()
                .map(schedule -> schedule.applyTo(fitted, execution))
                .orElse(fitted);
    }

    private Optional<Warning> fault(KoopmanModel model, Evaluation winner) {
        HoldoutScorer scorer = task.scorer();
        if (!scorer.enduresTheRecord(model)) {
            return Optional.of(DIVERGING);
        }
        double bound = Math.max(
                Evaluations.EXACT,
                MAX_REFIT_LOSS
                        * winner.candidate().scores.stream()
                                .mapToDouble(FoldScore::error)
                                .max()
                                .orElseThrow());
        return scorer.folds().stream().allMatch(fold -> scorer.error(model, fold) <= bound)
                ? Optional.empty()
                : Optional.of(WORSE_REFIT);
    }

    private <T> T outcome(Future<T> work) {
        while (!threads.await(work)) {
            if (threads.interrupts() > tolerated) {
                throw new CancellationException("the work was interrupted");
            }
        }
        return threads.result(work);
    }

    private List<Warning> lateness() {
        return limits.secondsLeft() >= 0
                ? List.of()
                : List.of(new Warning(
                        "over-budget",
                        "reading the data and fitting the winner to all of it took the search to "
                                + Wording.number(
                                        Math.ceil(10 * limits.stopwatch().seconds()) / 10) + " s, past its budget"));
    }

    private boolean allThrew() {
        return board.all().stream().allMatch(evaluation -> evaluation.cause().isPresent());
    }

    /** Where every candidate threw, the first one's exception says what is wrong with the data. */
    private RuntimeException nothingWorked() {
        if (threads.interrupts() > 0) {
            return new CancellationException("the work was interrupted");
        }
        if (board.count() > 0 && allThrew()) {
            return board.all().get(0).cause().orElseThrow();
        }
        return new NumericalException(
                "none of the " + Wording.count(board.count(), "candidate")
                        + " gave a model that stays within bounds on the rows held out: try more, a ridge, or the regressor stable");
    }
}
