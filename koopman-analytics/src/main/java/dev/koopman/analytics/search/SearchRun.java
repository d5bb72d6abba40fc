package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.HoldoutScorer;
import dev.koopman.analytics.search.SearchResult.Ending;
import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.analytics.search.strategy.Evaluations;
import dev.koopman.analytics.search.strategy.SearchLimits;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;

/**
 * Tries rounds of candidates within limits, and fits the winner to all the data. A round's results are recorded in the
 * order of its candidates, so neither the threads nor their timing change what is proposed next.
 */
final class SearchRun implements Evaluations, AutoCloseable {
    /** The last fit is allowed this many times its estimate, and this share of the whole time besides. */
    private static final double CAUTION = 1.5;

    private static final double SLACK = 0.05;

    /** Early estimates include the JVM's warming up, so they never cut the search to less than this share. */
    private static final double MIN_SHARE = 0.25;

    /** The model of all the data is refused if its error, on rows that it has seen, is this many times the folds'. */
    private static final double MAX_REFIT_LOSS = 2;

    private static final int MAX_REFITS = 3;

    private final Leaderboard board = new Leaderboard();
    private final HoldoutScorer scorer;
    private final Execution execution;
    private final SearchLimits limits;
    private final CandidateEvaluator evaluator;
    private final SearchThreads threads;
    private Optional<Ending> ending = Optional.empty();

    /** A family under way, and its results that are not yet recorded. */
    private record PendingGroup(Future<?> work, Queue<Evaluation> results) {}

    /** Call it as soon as the data has been read, since it takes the time so far for that of a pass. */
    SearchRun(Folds folds, HoldoutScorer scorer, Execution execution, SearchLimits limits) {
        this.scorer = scorer;
        this.execution = execution;
        this.limits = limits;
        evaluator = new CandidateEvaluator(
                folds, scorer, execution, limits.stopwatch().seconds());
        threads = new SearchThreads(execution.threads());
    }

    @Override
    public int count() {
        return board.count();
    }

    @Override
    public double leastError() {
        return board.leastError();
    }

    @Override
    public OptionalDouble error(CandidateSpec spec) {
        return board.find(spec).stream().mapToDouble(Evaluation::error).findFirst();
    }

    @Override
    public boolean isRefinable(CandidateSpec spec) {
        return board.find(spec).filter(Evaluation::refinable).isPresent();
    }

    @Override
    public SearchLimits limits() {
        return limits;
    }

    @Override
    public boolean isOver() {
        if (ending.isEmpty() && threads.interrupts() > 0) {
            ending = Optional.of(Ending.INTERRUPTED);
        } else if (ending.isEmpty() && isOutOfTime()) {
            ending = Optional.of(Ending.BUDGET);
        }
        return ending.isPresent();
    }

    @Override
    public void evaluate(List<CandidateSpec> specs) {
        if (isOver()) {
            return;
        }
        List<CandidateSpec> fresh = specs.stream()
                .distinct()
                .filter(spec -> board.find(spec).isEmpty())
                .toList();
        int room = limits.candidates() - board.count();
        List<PendingGroup> groups = fresh.stream()
                .limit(room)
                .collect(Collectors.groupingBy(SearchRun::family, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(this::begin)
                .toList();
        try {
            for (PendingGroup group : groups) {
                while (!isOver() && !threads.await(group.work)) {
                    collect(group);
                }
                boolean done = group.work.isDone();
                collect(group);
                if (done) {
                    threads.result(group.work);
                }
            }
        } finally {
            groups.forEach(group -> group.work.cancel(true));
        }
        if (ending.isEmpty() && board.count() == limits.candidates()) {
            ending = Optional.of(Ending.CANDIDATES);
        }
    }

    /** Fits the winner to all the data. One that turns out much worse than its folds' models gives way to the next. */
    SearchResult finish(DataPasses passes) {
        // An interrupt asks for the best so far, and so the first does not stop this fit.
        int tolerated = Math.max(1, threads.interrupts());
        for (int refits = 1; ; refits++) {
            Evaluation winner = board.winner().orElseThrow(this::nothingWorked);
            KoopmanModel model = refit(winner, passes, tolerated);
            boolean holds = scorer.folds().stream()
                    .allMatch(fold -> outcome(threads.submit(() -> scorer.error(model, fold)), tolerated)
                            <= Math.max(EXACT, MAX_REFIT_LOSS * worstFold(winner)));
            if (holds) {
                return result(model, winner);
            }
            board.put(Evaluation.failed(winner.candidate().spec, "it did much worse when fitted to all the data"));
            if (refits == MAX_REFITS || board.winner().filter(this::hasTimeFor).isEmpty()) {
                board.put(winner);
                return result(
                        model.withWarnings(List.of(new Warning(
                                "worse-refit",
                                "fitted to all the data, the winner predicts much worse than it did in validation"))),
                        winner);
            }
        }
    }

    @Override
    public void close() {
        threads.close();
    }

    /** Plain candidates with the same observables share a pass, and so a thread. A refinement is work enough alone. */
    private static List<String> family(CandidateSpec spec) {
        return spec.refined()
                ? List.of(spec.observables(), spec.regressor(), spec.rollout().name())
                : List.of(spec.observables());
    }

    private static double worstFold(Evaluation evaluation) {
        return Arrays.stream(evaluation.candidate().foldErrors).max().orElseThrow();
    }

    private PendingGroup begin(List<CandidateSpec> family) {
        Queue<Evaluation> results = new ConcurrentLinkedQueue<>();
        return new PendingGroup(
                threads.submit(Executors.callable(() -> evaluator.evaluate(family, results::add))), results);
    }

    private void collect(PendingGroup group) {
        while (!group.results.isEmpty()) {
            record(group.results.remove());
        }
        int total = limits.candidates() == Integer.MAX_VALUE ? -1 : limits.candidates();
        execution.progress().update("searching", board.count(), total);
    }

    private void record(Evaluation evaluation) {
        boolean tooSlow = evaluation.succeeded()
                && !hasTimeFor(evaluation)
                && board.winner()
                        .filter(winner -> CAUTION * winner.refitSeconds() < evaluation.refitSeconds())
                        .isPresent();
        board.put(
                tooSlow
                        ? Evaluation.failed(evaluation.candidate().spec, "no time was left to fit it to all the data")
                        : evaluation);
    }

    private boolean hasTimeFor(Evaluation evaluation) {
        return evaluation.refitSeconds() < limits.secondsLeft();
    }

    /** Time never runs out before there is something to show for it. */
    private boolean isOutOfTime() {
        return limits.stopwatch().seconds() > MIN_SHARE * limits.seconds()
                && board.winner()
                        .filter(winner ->
                                limits.secondsLeft() < CAUTION * winner.refitSeconds() + SLACK * limits.seconds())
                        .isPresent();
    }

    private KoopmanModel refit(Evaluation evaluation, DataPasses passes, int tolerated) {
        return outcome(
                threads.submit(() -> {
                    KoopmanModel fitted = evaluation
                            .candidate()
                            .koopman()
                            .withExecution(execution)
                            .fit(passes);
                    return evaluation
                            .schedule()
                            .map(schedule -> schedule.applyTo(fitted, execution))
                            .orElse(fitted);
                }),
                tolerated);
    }

    private <T> T outcome(Future<T> work, int tolerated) {
        while (!threads.await(work)) {
            if (threads.interrupts() > tolerated) {
                throw new CancellationException("the work was interrupted");
            }
        }
        return threads.result(work);
    }

    private SearchResult result(KoopmanModel model, Evaluation winner) {
        Validation validation =
                outcome(threads.submit(() -> new Validation(winner.candidate().foldErrors, scorer)), Integer.MAX_VALUE);
        List<Warning> late = limits.secondsLeft() >= 0
                ? List.of()
                : List.of(new Warning(
                        "over-budget",
                        "reading the data and fitting the winner to all of it took the search to "
                                + Wording.number(
                                        Math.ceil(10 * limits.stopwatch().seconds()) / 10)
                                + " s, past its budget"));
        return new SearchResult(
                model.withWarnings(late),
                winner.candidate(),
                board.all().stream().map(Evaluation::candidate).toList(),
                validation,
                ending.orElse(Ending.FINISHED));
    }

    /** Where every candidate threw, the first one's exception says what is wrong with the data. */
    private RuntimeException nothingWorked() {
        if (threads.interrupts() > 0) {
            return new CancellationException("the work was interrupted");
        }
        List<Evaluation> all = board.all();
        if (!all.isEmpty()
                && all.stream().allMatch(evaluation -> evaluation.cause().isPresent())) {
            return all.get(0).cause().orElseThrow();
        }
        return new NumericalException(
                "none of the " + Wording.count(all.size(), "candidate")
                        + " gave a model that stays within bounds on the rows held out: try more, a ridge, or the regressor stable");
    }
}
