package dev.koopman.analytics.search.strategy;

import dev.koopman.analytics.folds.Folds;
import dev.koopman.analytics.search.strategy.ObservablesSettings.Dictionary;
import dev.koopman.analytics.search.strategy.RegressorSettings.Form;
import dev.koopman.api.model.Rollout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches least squares on delays and dictionaries: a survey from cheap to expensive, a climb from the best of it, and then refinement. */
final class DictionarySearch extends FamilySearch {
    /** A round counts as progress when it lowers the least error to this share. */
    private static final double GAIN = 0.99;

    /** The rounds without progress that end a climb, where its leader's pass is cheap and where it is not. */
    private static final int PATIENCE = 6;

    private static final int PATIENCE_WHEN_EXPENSIVE = 2;
    private static final int PATIENCE_IN_REFINING = 3;

    /** A round has this many new observables or refinements, whatever the number of threads. */
    private static final int ROUND = 4;

    /** A random dictionary within this factor of the least error may win, and is tried with so many further seeds. */
    private static final double NEARLY_LEADING = 1.02;

    private static final int FURTHER_SEEDS = 2;

    private static final int LEADERS = 3;
    private static final int FIRST_RANK = 8;

    /** The shares of the time and of the candidates after which the climb gives way to refinement. */
    private static final double CLIMBING_TIME = 0.4;

    private static final double CLIMBING_CANDIDATES = 0.9;

    /** Refinement seldom more than halves an error. */
    private static final double WITHIN_REACH = 2;

    private final boolean refines;
    private final int seed;
    private final Random random;
    private final Map<CandidateSpec, SearchPoint> points = new LinkedHashMap<>();
    private final Set<CandidateSpec> confirmed = new HashSet<>();

    /** The candidates that may be spent before refinement has its turn. */
    private int allowance;

    /** The rounds without progress in the climb or the refinement that is under way. */
    private int idle;

    private boolean refinementHelped;
    private boolean climbsAgain;

    DictionarySearch(SearchSpace space, Evaluations search, boolean refines, int seed) {
        super(space, search);
        this.refines = refines;
        this.seed = seed;

        random = new Random(seed);
        allowance = (int) Math.ceil(CLIMBING_CANDIDATES * search.limits().candidates());

        if (space.isField()) {
            plan(this::surveyRanks);
        } else {
            plan(this::surveyBasics);
            IntStream.iterate(4, delays -> delays < 2 * space.maxDelays, delays -> 4 * delays)
                    .forEach(delays -> plan(() -> surveyDelays(delays)));
            IntStream.of(0, 4, 16, 8, 32).forEach(delays -> plan(() -> surveyDictionaries(delays)));
        }
        plan(() -> climb(true));
    }

    /** Returns the best candidates that are not refined: of all, and of the linear ones. */
    List<CandidateSpec> plainLeaders() {
        return Stream.of(
                        leaders(false, point -> true, 1),
                        leaders(false, point -> point.observables().isLinear(), 1))
                .flatMap(List::stream)
                .distinct()
                .map(point -> space.spec(point, false))
                .toList();
    }

    /** Returns the linear candidate with a few delays. */
    CandidateSpec fewDelays() {
        return space.spec(linear(Math.min(4, space.maxDelays)), false);
    }

    /** Doubles the rank of a truncated fit for as long as the error falls. Each rank costs a factorisation. */
    private void surveyRanks() {
        ObservablesSettings plain = ObservablesSettings.linear(0, false);
        int rank = Math.min(FIRST_RANK, space.maxRank(plain));
        evaluate(Stream.of(rank, rank / 2).map(each -> truncated(plain, each, false)));
        for (double before = Double.POSITIVE_INFINITY; leastError() < GAIN * before; ) {
            before = leastError();
            rank = Math.min(2 * rank, space.maxRank(plain));
            evaluate(Stream.of(truncated(plain, rank, false)));
        }
        evaluate(Stream.of(2, 1).map(each -> truncated(plain, each, false)));
        int best = leaders(false, point -> true, 1).stream()
                .mapToInt(leader -> leader.regressor().rank())
                .findFirst()
                .orElse(1);
        evaluate(Stream.of(
                truncated(plain, best + 1, true),
                truncated(ObservablesSettings.linear(1, false), best, false),
                truncated(ObservablesSettings.linear(1, false), 2 * best, false)));
        if (Double.isInfinite(leastError())) {
            tryAll(List.of(space.spec(plainest(), false)));
        }
    }

    /** The plainest point is tried even where it is not allowed, so that its failure says why nothing is. */
    private void surveyBasics() {
        points.put(space.spec(plainest(), false), plainest());
        tryAll(List.of(space.spec(plainest(), false)));
        SearchPoint quadratic = linear(0).with(linear(0).observables().withDictionary(Dictionary.POLYNOMIAL, 2, 0));
        SearchPoint cubic = quadratic.with(quadratic.observables().withDictionary(Dictionary.POLYNOMIAL, 3, 0));
        evaluate(Stream.of(linear(0), quadratic.with(Rollout.LIFTED), quadratic, cubic, linear(1), linear(2)));
    }

    /** Tries so many delays and twice as many, with and without a ridge. None is left out: more delays may mend an unstable fit. */
    private void surveyDelays(int delays) {
        evaluate(IntStream.of(delays, 2 * delays)
                .map(count -> 4 * count > 3 * space.maxDelays ? space.maxDelays : count)
                .mapToObj(this::linear)
                .flatMap(
                        point -> Stream.of(point, point.with(point.regressor().withRidge(Neighbours.MODERATE_RIDGE)))));
    }

    private void surveyDictionaries(int delays) {
        SearchPoint base = linear(delays).with(linear(delays).regressor().withRidge(Neighbours.MODERATE_RIDGE));
        evaluate(Stream.concat(
                        Neighbours.dictionariesFor(base.observables(), seed).stream()
                                .map(base::with),
                        Stream.of(Form.BILINEAR, Form.STABLE)
                                .map(form -> base.with(base.regressor().withForm(form, 0))))
                .filter(space::isCheap));
    }

    /** Tries the leaders' neighbours, and plans another such round while that helps. The first climb gives way to refinement in time. */
    private void climb(boolean first) {
        SearchLimits limits = search.limits();
        List<SearchPoint> leaders = leaders(false, point -> true, LEADERS);
        boolean settled =
                leaders.isEmpty() || idle >= (space.isCheap(leaders.get(0)) ? PATIENCE : PATIENCE_WHEN_EXPENSIVE);
        if (first
                && (settled
                        || search.count() >= allowance
                        || limits.stopwatch().seconds() > CLIMBING_TIME * limits.seconds())) {
            allowance = Integer.MAX_VALUE;
            idle = 0;
            climbsAgain = !settled;
            if (refines) {
                refine(firstToRefine());
            } else {
                afterRefinement();
            }
        } else if (!settled) {
            double before = leastError();
            evaluate(leaders.stream().flatMap(leader -> Neighbours.ofSettings(leader).stream()));
            evaluate(neighbours(leaders(false, point -> true, LEADERS), false)
                    .limit(ROUND)
                    .flatMap(Neighbours::withRidges));
            idle = leastError() < GAIN * before ? 0 : idle + 1;
            plan(() -> climb(first));
        }
    }

    private void afterRefinement() {
        idle = 0;
        if (climbsAgain) {
            plan(() -> climb(false));
        }
    }

    /** Returns the best of each kind, since refinement changes their order: a nonlinear model often gains the most. */
    private Stream<SearchPoint> firstToRefine() {
        return Stream.of(
                        leaders(false, point -> true, 1),
                        leaders(false, point -> point.observables().dictionary().isRandom(), 2),
                        leaders(false, point -> point.observables().dictionary() == Dictionary.POLYNOMIAL, 1),
                        leaders(false, point -> point.observables().isLinear(), 1))
                .flatMap(List::stream)
                .filter(this::isWorthRefining);
    }

    /** Refines some points, and goes on, for as long as that helps, with the next best and the neighbours of the best that are refined. */
    private void refine(Stream<SearchPoint> round) {
        double before = leastError();
        List<SearchPoint> chosen = round.distinct().toList();
        int count = chosen.stream().allMatch(space::isCheap) ? chosen.size() : ROUND / 2;
        evaluate(chosen.stream().limit(count), true);
        refinementHelped |= leastError() < GAIN * before;
        idle = leastError() < GAIN * before ? 0 : idle + 1;
        if (idle < (refinementHelped ? PATIENCE_IN_REFINING : 1)) {
            plan(() -> refine(nextToRefine()));
        } else {
            afterRefinement();
        }
    }

    private Stream<SearchPoint> nextToRefine() {
        List<SearchPoint> near = neighbours(leaders(true, point -> true, 2), true)
                .limit(2 * ROUND)
                .toList();
        evaluate(near.stream());
        Set<ObservablesSettings> refined = new HashSet<>();
        points.forEach((spec, point) -> {
            if (spec.refined()) {
                refined.add(point.observables());
            }
        });
        return Stream.concat(
                near.stream()
                        .filter(point -> search.isRefinable(space.spec(point, false)))
                        .sorted(Comparator.comparingDouble(point -> error(point, false)))
                        .limit(ROUND - 1),
                leaders(false, point -> !refined.contains(point.observables()) && isWorthRefining(point), 1).stream());
    }

    private boolean isWorthRefining(SearchPoint point) {
        double least = leaders(false, any -> true, 1).stream()
                .mapToDouble(best -> error(best, false))
                .sum();
        return search.isRefinable(space.spec(point, false)) && error(point, false) <= WITHIN_REACH * least;
    }

    /** Returns untried neighbours in a seeded order, in which the first leader's come twice as often as the next's. */
    private Stream<SearchPoint> neighbours(List<SearchPoint> leaders, boolean refined) {
        Map<SearchPoint, Double> turns = new LinkedHashMap<>();
        for (int rank = 0; rank < leaders.size(); rank++) {
            SearchPoint leader = leaders.get(rank);
            List<SearchPoint> moves = new ArrayList<>(Neighbours.ofStructure(leader, space, random.nextInt(1000)));
            if (refined) {
                moves.add(leader.with(
                        leader.regressor().withRidge(leader.regressor().ridge() + 1)));
                moves.add(leader.with(
                        leader.regressor().withRidge(leader.regressor().ridge() - 1)));
            }
            moves.removeIf(move -> !space.allows(move) || wasTried(move, refined));
            Collections.shuffle(moves, random);
            for (int i = 0; i < moves.size(); i++) {
                turns.putIfAbsent(moves.get(i), Math.scalb(i + 1.0, rank));
            }
        }
        return turns.entrySet().stream().sorted(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }

    /** Returns the best points of a kind, each with other observables. */
    private List<SearchPoint> leaders(boolean refined, Predicate<SearchPoint> kind, int count) {
        Set<ObservablesSettings> seen = new HashSet<>();
        List<SearchPoint> leaders = new ArrayList<>();
        points.values().stream()
                .filter(point -> Double.isFinite(error(point, refined)))
                .sorted(Comparator.comparingDouble(point -> error(point, refined)))
                .forEachOrdered(point -> {
                    if (leaders.size() < count && kind.test(point) && seen.add(point.observables())) {
                        leaders.add(point);
                    }
                });
        return leaders;
    }

    private boolean wasTried(SearchPoint point, boolean refined) {
        return search.error(space.spec(point, refined)).isPresent();
    }

    private double error(SearchPoint point, boolean refined) {
        return search.error(space.spec(point, refined)).orElse(Double.POSITIVE_INFINITY);
    }

    private void evaluate(Stream<SearchPoint> round) {
        evaluate(round, false);
    }

    private void evaluate(Stream<SearchPoint> round, boolean refined) {
        if (isDone()) {
            return;
        }
        List<SearchPoint> fresh = round.distinct()
                .filter(point -> space.allows(point) && !wasTried(point, refined))
                .limit(allowance - search.count())
                .toList();
        fresh.forEach(point -> points.put(space.spec(point, refined), point));
        tryAll(fresh.stream().map(point -> space.spec(point, refined)).toList());
        confirmLeaders();
    }

    /**
     * On a short record the best of many random dictionaries owes much to luck, which the fit to all the data does not inherit, since it
     * draws its functions anew. So a leader's score becomes the mean over further seeds, until the leader is one that has had them.
     */
    private void confirmLeaders() {
        while (space.folds().count() == Folds.STANDARD_PARTS && !search.isOver()) {
            double least = leastError();
            Optional<CandidateSpec> next = points.entrySet().stream()
                    .filter(each ->
                            each.getValue().observables().dictionary().isRandom() && !confirmed.contains(each.getKey()))
                    .map(Map.Entry::getKey)
                    .filter(spec -> Double.isFinite(least) && error(spec) <= NEARLY_LEADING * least)
                    .min(Comparator.comparingDouble(this::error));
            if (next.isEmpty()) {
                return;
            }
            CandidateSpec spec = next.get();
            SearchPoint point = Objects.requireNonNull(points.get(spec));
            ObservablesSettings drawn = point.observables();
            confirmed.add(spec);
            search.average(
                    spec,
                    IntStream.rangeClosed(1, FURTHER_SEEDS)
                            .mapToObj(offset -> space.spec(
                                    point.with(drawn.withDictionary(
                                            drawn.dictionary(), drawn.size(), drawn.seed() + offset)),
                                    spec.refined()))
                            .toList());
        }
    }

    /** An exact model of a field may still have a needless rank, so there the search goes on. */
    private boolean isDone() {
        return search.isOver() || search.count() >= allowance || (search.hasExact() && !space.isField());
    }

    private static SearchPoint truncated(ObservablesSettings observables, int rank, boolean offset) {
        return new SearchPoint(
                observables,
                new RegressorSettings(Form.TRUNCATED, rank, RegressorSettings.NO_RIDGE, offset),
                Rollout.LIFTED);
    }

    private SearchPoint plainest() {
        return new SearchPoint(
                ObservablesSettings.linear(0, false),
                new RegressorSettings(space.plainForm(), 0, RegressorSettings.NO_RIDGE, false),
                Rollout.LIFTED);
    }

    private SearchPoint linear(int delays) {
        return new SearchPoint(
                ObservablesSettings.linear(delays, true),
                new RegressorSettings(space.plainForm(), 0, RegressorSettings.NO_RIDGE, true),
                Rollout.LIFTED);
    }
}
