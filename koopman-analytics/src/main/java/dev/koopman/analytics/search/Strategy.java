package dev.koopman.analytics.search;

import dev.koopman.analytics.search.Basis.Dictionary;
import dev.koopman.analytics.search.Solver.Form;
import dev.koopman.api.model.Rollout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides what the automatic search tries next: a survey from cheap to dear, a climb from the best of it, and then
 * refinement. What it proposes depends on the scores and the seed. The time only cuts it short.
 */
final class Strategy {
    /** A round counts as progress when it lowers the least error to this share. */
    private static final double GAIN = 0.99;

    /** The rounds without progress that end a climb, where its leader's pass is cheap and where it is not. */
    private static final int PATIENCE = 6;

    private static final int PATIENCE_WHEN_DEAR = 2;
    private static final int PATIENCE_IN_REFINING = 3;

    /** A round has this many new observables or refinements, whatever the number of threads. */
    private static final int ROUND = 4;

    private static final int LEADERS = 3;
    private static final int FIRST_RANK = 8;

    /** The shares of the time and of the candidates after which the climb gives way to refinement. */
    private static final double CLIMBING_TIME = 0.4;

    private static final double CLIMBING_CANDIDATES = 0.9;

    /** Refinement seldom more than halves an error. */
    private static final double WITHIN_REACH = 2;

    private final Space space;
    private final Tournament tournament;
    private final Leaderboard board;
    private final boolean refines;
    private final int seed;
    private final Random random;
    private final Map<Choice, Design> designs = new LinkedHashMap<>();

    /** The candidates that may be spent before refinement has its turn. */
    private int allowance;

    Strategy(Space space, Tournament tournament, boolean refines, int seed) {
        this.space = space;
        this.tournament = tournament;
        this.refines = refines;
        this.seed = seed;
        board = tournament.board();
        random = new Random(seed);
        allowance = (int) Math.ceil(CLIMBING_CANDIDATES * tournament.limits().candidates());
    }

    void run() {
        if (space.isField()) {
            surveyRanks();
        } else {
            surveyBasics();
            surveyDelays();
            surveyDictionaries();
        }
        boolean settled = climb(CLIMBING_TIME);
        allowance = Integer.MAX_VALUE;
        if (refines) {
            refine();
        }
        if (!settled) {
            climb(1);
        }
    }

    /** Each rank costs a factorisation, so the likeliest come first, and the ladder ends where it stops helping. */
    private void surveyRanks() {
        Basis plain = Basis.linear(0, false);
        int rank = Math.min(FIRST_RANK, space.mostRank(plain));
        play(Stream.of(rank, rank / 2).map(each -> truncated(plain, each, false)));
        for (double before = Double.POSITIVE_INFINITY; board.leastError() < GAIN * before; ) {
            before = board.leastError();
            rank = Math.min(2 * rank, space.mostRank(plain));
            play(Stream.of(truncated(plain, rank, false)));
        }
        play(Stream.of(2, 1).map(each -> truncated(plain, each, false)));
        int best = leaders(false, design -> true, 1).stream()
                .mapToInt(leader -> leader.solver().rank())
                .findFirst()
                .orElse(1);
        play(Stream.of(
                truncated(plain, best + 1, true),
                truncated(Basis.linear(1, false), best, false),
                truncated(Basis.linear(1, false), 2 * best, false)));
        if (board.winner().isEmpty()) {
            tournament.play(List.of(space.choice(plainest(), false)));
        }
    }

    /** The plainest design is tried even where it is not allowed, so that its failure says why nothing is. */
    private void surveyBasics() {
        designs.put(space.choice(plainest(), false), plainest());
        tournament.play(List.of(space.choice(plainest(), false)));
        Design quadratic = linear(0).with(linear(0).basis().withDictionary(Dictionary.POLYNOMIAL, 2, 0));
        Design cubic = quadratic.with(quadratic.basis().withDictionary(Dictionary.POLYNOMIAL, 3, 0));
        play(Stream.of(linear(0), quadratic.with(Rollout.LIFTED), quadratic, cubic, linear(1), linear(2)));
    }

    /** A count that is unstable says nothing about the next, so the ladder is climbed to its top. */
    private void surveyDelays() {
        for (int delays = 4; delays < 2 * space.mostDelays; delays *= 4) {
            play(IntStream.of(delays, 2 * delays)
                    .map(count -> 4 * count > 3 * space.mostDelays ? space.mostDelays : count)
                    .mapToObj(this::linear)
                    .flatMap(design ->
                            Stream.of(design, design.with(design.solver().withRidge(Moves.MODERATE_RIDGE)))));
        }
    }

    private void surveyDictionaries() {
        for (int delays : new int[] {0, 4, 16, 8, 32}) {
            Design base = linear(delays).with(linear(delays).solver().withRidge(Moves.MODERATE_RIDGE));
            play(Stream.concat(
                            Moves.dictionariesFor(base.basis(), seed).stream().map(base::with),
                            Stream.of(Form.BILINEAR, Form.STABLE)
                                    .map(form -> base.with(base.solver().withForm(form, 0))))
                    .filter(space::isCheap));
        }
    }

    /** Tries the leaders' neighbours, and returns whether that ended for want of progress. */
    private boolean climb(double shareOfTime) {
        Limits limits = tournament.limits();
        for (int idle = 0; ; ) {
            List<Design> leaders = leaders(false, design -> true, LEADERS);
            if (leaders.isEmpty() || idle >= (space.isCheap(leaders.get(0)) ? PATIENCE : PATIENCE_WHEN_DEAR)) {
                return true;
            }
            if (isDone() || limits.clock().seconds() > shareOfTime * limits.seconds()) {
                return false;
            }
            double before = board.leastError();
            play(leaders.stream().flatMap(leader -> Moves.ofSettings(leader).stream()));
            leaders = leaders(false, design -> true, LEADERS);
            play(neighbours(leaders, false).limit(ROUND).flatMap(Moves::withRidges));
            idle = board.leastError() < GAIN * before ? 0 : idle + 1;
        }
    }

    /**
     * Refines the best of each kind, since the order changes: a nonlinear model often gains the most. Then it goes on,
     * for as long as that helps, with the next best and with the neighbours of the best that are refined.
     */
    private void refine() {
        Stream<Design> round = Stream.of(
                        leaders(false, design -> true, 1),
                        leaders(false, design -> design.basis().dictionary().isRandom(), 2),
                        leaders(false, design -> design.basis().dictionary() == Dictionary.POLYNOMIAL, 1),
                        leaders(false, design -> design.basis().isLinear(), 1))
                .flatMap(List::stream)
                .filter(this::isWorthRefining);
        boolean helped = false;
        for (int idle = 0; idle < (helped ? PATIENCE_IN_REFINING : 1) && !isDone(); ) {
            double before = board.leastError();
            List<Design> chosen = round.distinct().toList();
            int count = chosen.stream().allMatch(space::isCheap) ? chosen.size() : ROUND / 2;
            play(chosen.stream().limit(count), true);
            helped |= board.leastError() < GAIN * before;
            idle = board.leastError() < GAIN * before ? 0 : idle + 1;
            round = nextToRefine();
        }
    }

    private Stream<Design> nextToRefine() {
        List<Design> near = neighbours(leaders(true, design -> true, 2), true)
                .limit(2 * ROUND)
                .toList();
        play(near.stream());
        Set<Basis> refined = new HashSet<>();
        designs.forEach((choice, design) -> {
            if (choice.refined()) {
                refined.add(design.basis());
            }
        });
        return Stream.concat(
                near.stream()
                        .filter(design ->
                                trial(design, false).filter(Trial::refinable).isPresent())
                        .sorted(Comparator.comparingDouble(design -> error(design, false)))
                        .limit(ROUND - 1),
                leaders(false, design -> !refined.contains(design.basis()) && isWorthRefining(design), 1).stream());
    }

    private boolean isWorthRefining(Design design) {
        double least = leaders(false, any -> true, 1).stream()
                .mapToDouble(best -> error(best, false))
                .sum();
        return trial(design, false)
                .filter(trial -> trial.refinable() && trial.error() <= WITHIN_REACH * least)
                .isPresent();
    }

    /** Returns untried neighbours in a seeded order, in which the first leader's come twice as often as the next's. */
    private Stream<Design> neighbours(List<Design> leaders, boolean refined) {
        Map<Design, Double> turns = new LinkedHashMap<>();
        for (int place = 0; place < leaders.size(); place++) {
            Design leader = leaders.get(place);
            List<Design> moves = new ArrayList<>(Moves.ofStructure(leader, space, random.nextInt(1000)));
            if (refined) {
                moves.add(leader.with(leader.solver().withRidge(leader.solver().ridge() + 1)));
                moves.add(leader.with(leader.solver().withRidge(leader.solver().ridge() - 1)));
            }
            moves.removeIf(move -> !space.allows(move) || trial(move, refined).isPresent());
            Collections.shuffle(moves, random);
            for (int i = 0; i < moves.size(); i++) {
                turns.putIfAbsent(moves.get(i), Math.scalb(i + 1.0, place));
            }
        }
        return turns.entrySet().stream().sorted(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }

    /** Returns the best designs of a kind, each with other observables. */
    private List<Design> leaders(boolean refined, Predicate<Design> kind, int count) {
        Set<Basis> seen = new HashSet<>();
        List<Design> leaders = new ArrayList<>();
        designs.values().stream()
                .filter(design -> Double.isFinite(error(design, refined)))
                .sorted(Comparator.comparingDouble(design -> error(design, refined)))
                .forEachOrdered(design -> {
                    if (leaders.size() < count && kind.test(design) && seen.add(design.basis())) {
                        leaders.add(design);
                    }
                });
        return leaders;
    }

    private Optional<Trial> trial(Design design, boolean refined) {
        return board.find(space.choice(design, refined));
    }

    private double error(Design design, boolean refined) {
        return trial(design, refined).map(Trial::error).orElse(Double.POSITIVE_INFINITY);
    }

    private void play(Stream<Design> round) {
        play(round, false);
    }

    private void play(Stream<Design> round, boolean refined) {
        if (isDone()) {
            return;
        }
        List<Design> fresh = round.distinct()
                .filter(design -> space.allows(design) && trial(design, refined).isEmpty())
                .limit(allowance - board.count())
                .toList();
        fresh.forEach(design -> designs.put(space.choice(design, refined), design));
        tournament.play(
                fresh.stream().map(design -> space.choice(design, refined)).toList());
    }

    /** An exact model of a field may still have a needless rank, so there the search goes on. */
    private boolean isDone() {
        return tournament.isOver()
                || board.count() >= allowance
                || (board.leastError() < Leaderboard.EXACT && !space.isField());
    }

    private static Design truncated(Basis basis, int rank, boolean offset) {
        return new Design(basis, new Solver(Form.TRUNCATED, rank, Solver.NO_RIDGE, offset), Rollout.LIFTED);
    }

    private Design plainest() {
        return new Design(
                Basis.linear(0, false), new Solver(space.plainForm(), 0, Solver.NO_RIDGE, false), Rollout.LIFTED);
    }

    private Design linear(int delays) {
        return new Design(
                Basis.linear(delays, true), new Solver(space.plainForm(), 0, Solver.NO_RIDGE, true), Rollout.LIFTED);
    }
}
