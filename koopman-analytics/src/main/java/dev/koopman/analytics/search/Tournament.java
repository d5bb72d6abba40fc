package dev.koopman.analytics.search;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.folds.Judge;
import dev.koopman.analytics.search.SearchResult.Ending;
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
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;

/**
 * Tries rounds of choices within limits, and fits the winner to all the data. A round's results are recorded in the
 * order of its choices, so neither the threads nor their timing change what is proposed next.
 */
final class Tournament implements AutoCloseable {
    /** The last fit is allowed this many times its estimate, and this share of the whole time besides. */
    private static final double CAUTION = 1.5;

    private static final double SLACK = 0.05;

    /** Early estimates include the JVM's warming up, so they never cut the search to less than this share. */
    private static final double LEAST_SHARE = 0.25;

    /** The model of all the data is refused if its error, on rows that it has seen, is this many times the folds'. */
    private static final double RELAPSE = 2;

    private static final int MOST_REFITS = 3;

    private final Leaderboard board = new Leaderboard();
    private final Judge judge;
    private final Execution execution;
    private final Limits limits;
    private final Examiner examiner;
    private final Workers workers;
    private Optional<Ending> ending = Optional.empty();

    /** A family under way, and its results that are not yet recorded. */
    private record Heat(Future<?> work, Queue<Trial> results) {}

    /** Call it as soon as the data has been read, since it takes the time so far for that of a pass. */
    Tournament(Folds folds, Judge judge, Execution execution, Limits limits) {
        this.judge = judge;
        this.execution = execution;
        this.limits = limits;
        examiner = new Examiner(folds, judge, execution, limits.clock().seconds());
        workers = new Workers(execution.threads());
    }

    Leaderboard board() {
        return board;
    }

    Limits limits() {
        return limits;
    }

    /** Returns whether a limit or an interrupt has ended the search. */
    boolean isOver() {
        if (ending.isEmpty() && workers.interrupts() > 0) {
            ending = Optional.of(Ending.INTERRUPTED);
        } else if (ending.isEmpty() && isOutOfTime()) {
            ending = Optional.of(Ending.BUDGET);
        }
        return ending.isPresent();
    }

    /** Tries those of the choices that are new, as far as the limits allow. */
    void play(List<Choice> choices) {
        if (isOver()) {
            return;
        }
        List<Choice> fresh = choices.stream()
                .distinct()
                .filter(choice -> board.find(choice).isEmpty())
                .toList();
        int room = limits.candidates() - board.count();
        List<Heat> heats = fresh.stream()
                .limit(room)
                .collect(Collectors.groupingBy(Tournament::family, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(this::begin)
                .toList();
        try {
            for (Heat heat : heats) {
                while (!isOver() && !workers.await(heat.work)) {
                    collect(heat);
                }
                boolean done = heat.work.isDone();
                collect(heat);
                if (done) {
                    workers.result(heat.work);
                }
            }
        } finally {
            heats.forEach(heat -> heat.work.cancel(true));
        }
        if (ending.isEmpty() && board.count() == limits.candidates()) {
            ending = Optional.of(Ending.CANDIDATES);
        }
    }

    /** Fits the winner to all the data. One that turns out much worse than its folds' models gives way to the next. */
    SearchResult finish(DataPasses passes) {
        // An interrupt asks for the best so far, and so the first does not stop this fit.
        int tolerated = Math.max(1, workers.interrupts());
        for (int refits = 1; ; refits++) {
            Trial winner = board.winner().orElseThrow(this::nothingWorked);
            KoopmanModel model = refit(winner, passes, tolerated);
            boolean holds = judge.folds().stream()
                    .allMatch(fold -> outcome(workers.submit(() -> judge.error(model, fold)), tolerated)
                            <= Math.max(Leaderboard.EXACT, RELAPSE * worstFold(winner)));
            if (holds) {
                return result(model, winner);
            }
            board.put(Trial.failed(winner.candidate().choice, "it did much worse when fitted to all the data"));
            if (refits == MOST_REFITS || board.winner().filter(this::hasTimeFor).isEmpty()) {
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
        workers.close();
    }

    /** Plain choices with the same observables share a pass, and so a thread. A refinement is work enough alone. */
    private static List<String> family(Choice choice) {
        return choice.refined()
                ? List.of(
                        choice.observables(),
                        choice.regressor(),
                        choice.rollout().name())
                : List.of(choice.observables());
    }

    private static double worstFold(Trial trial) {
        return Arrays.stream(trial.candidate().foldErrors).max().orElseThrow();
    }

    private Heat begin(List<Choice> family) {
        Queue<Trial> results = new ConcurrentLinkedQueue<>();
        return new Heat(workers.submit(Executors.callable(() -> examiner.examine(family, results::add))), results);
    }

    private void collect(Heat heat) {
        while (!heat.results.isEmpty()) {
            record(heat.results.remove());
        }
        int total = limits.candidates() == Integer.MAX_VALUE ? -1 : limits.candidates();
        execution.progress().update("searching", board.count(), total);
    }

    private void record(Trial trial) {
        boolean tooSlow = trial.succeeded()
                && !hasTimeFor(trial)
                && board.winner()
                        .filter(winner -> CAUTION * winner.refitSeconds() < trial.refitSeconds())
                        .isPresent();
        board.put(
                tooSlow ? Trial.failed(trial.candidate().choice, "no time was left to fit it to all the data") : trial);
    }

    private boolean hasTimeFor(Trial trial) {
        return trial.refitSeconds() < limits.secondsLeft();
    }

    /** Time never runs out before there is something to show for it. */
    private boolean isOutOfTime() {
        return limits.clock().seconds() > LEAST_SHARE * limits.seconds()
                && board.winner()
                        .filter(winner ->
                                limits.secondsLeft() < CAUTION * winner.refitSeconds() + SLACK * limits.seconds())
                        .isPresent();
    }

    private KoopmanModel refit(Trial trial, DataPasses passes, int tolerated) {
        return outcome(
                workers.submit(() -> {
                    KoopmanModel fitted =
                            trial.candidate().koopman().withExecution(execution).fit(passes);
                    return trial.rehearsal()
                            .map(rehearsal -> rehearsal.perform(fitted, execution))
                            .orElse(fitted);
                }),
                tolerated);
    }

    private <T> T outcome(Future<T> work, int tolerated) {
        while (!workers.await(work)) {
            if (workers.interrupts() > tolerated) {
                throw new CancellationException("the work was interrupted");
            }
        }
        return workers.result(work);
    }

    private SearchResult result(KoopmanModel model, Trial winner) {
        Validation validation =
                outcome(workers.submit(() -> new Validation(winner.candidate().foldErrors, judge)), Integer.MAX_VALUE);
        List<Warning> late = limits.secondsLeft() >= 0
                ? List.of()
                : List.of(new Warning(
                        "over-budget",
                        "reading the data and fitting the winner to all of it took the search to "
                                + Wording.number(Math.ceil(10 * limits.clock().seconds()) / 10)
                                + " s, past its budget"));
        return new SearchResult(
                model.withWarnings(late),
                winner.candidate(),
                board.all().stream().map(Trial::candidate).toList(),
                validation,
                ending.orElse(Ending.FINISHED));
    }

    /** Where every candidate threw, the first one's exception says what is wrong with the data. */
    private RuntimeException nothingWorked() {
        if (workers.interrupts() > 0) {
            return new CancellationException("the work was interrupted");
        }
        List<Trial> all = board.all();
        if (!all.isEmpty() && all.stream().allMatch(trial -> trial.cause().isPresent())) {
            return all.get(0).cause().orElseThrow();
        }
        return new NumericalException(
                "none of the " + Wording.count(all.size(), "candidate")
                        + " gave a model that stays within bounds on the rows held out: try more, a ridge, or the regressor stable");
    }
}
