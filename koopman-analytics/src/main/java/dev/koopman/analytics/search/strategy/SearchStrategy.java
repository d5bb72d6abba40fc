package dev.koopman.analytics.search.strategy;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Shares a search out among the families of models. The next round goes to the one that has had the least for its merit, so most of
 * the budget moves to what is winning. Without a limit on time, what is proposed depends on the scores and the seed alone.
 */
public final class SearchStrategy {
    /** A family's share falls with this power of its error over the least: to two thirds at 10% behind, and a fifth at 50%. */
    private static final double STEEPNESS = 4;

    private static final double MIN_SHARE = 0.12;

    /** No further round closes a gap of this factor, so a family that far behind a finished one ends too. */
    private static final double OUT_OF_REACH = 4;

    /** Feedthrough is advised where it cuts the error to this share. */
    private static final double MUCH_LOWER = 0.7;

    /** It is probed after these numbers of rounds of the dictionaries: when the delays are surveyed, and when the climb has borne fruit. */
    private static final List<Integer> PROBE_ROUNDS = List.of(2, 12);

    private final SearchSpace space;
    private final Evaluations search;
    private final DictionarySearch dictionaries;
    private final DelayLawSearch delayLaws;

    /** What each family has spent: seconds, or candidates where there is no limit on time. */
    private final Map<FamilySearch, Double> spent = new LinkedHashMap<>();

    private Optional<Warning> feedthroughAdvice = Optional.empty();

    /** Takes the steps of the longest run that candidates are scored on. */
    public SearchStrategy(SearchSpace space, Evaluations search, int horizon, int seed) {
        this.space = space;
        this.search = search;
        dictionaries = new DictionarySearch(space, search, horizon > 1, seed);
        delayLaws = new DelayLawSearch(space, search);
        Stream.of(
                        dictionaries,
                        delayLaws,
                        new SubspaceSearch(space, search),
                        new LatentSearch(space, search, horizon, seed))
                .forEach(family -> spent.put(family, 0.0));
    }

    /** Searches until a limit ends it or nothing promising is left, and returns what the user could change for the better. */
    public List<Warning> run() {
        int rounds = 0;
        for (Optional<FamilySearch> next = Optional.of(dictionaries); next.isPresent(); next = next(rounds)) {
            FamilySearch family = next.get();
            double before = expense();
            family.advance();
            spent.merge(family, expense() - before, Double::sum);
            if (family.equals(dictionaries) && (PROBE_ROUNDS.contains(++rounds) || !family.isOpen())) {
                probeFeedthrough();
            }
        }
        return Stream.concat(feedthroughAdvice.stream(), delayLaws.historyAdvice(leastError()).stream())
                .toList();
    }

    /** The first rounds are those of the plainest models, which are quick, and often exact or the best. */
    private Optional<FamilySearch> next(int rounds) {
        if (search.isOver() || (search.hasExact() && !space.isField())) {
            return Optional.empty();
        }
        if (delayLaws.isStarting()) {
            return Optional.of(delayLaws);
        }
        if (rounds < 2 && dictionaries.isOpen()) {
            return Optional.of(dictionaries);
        }
        double least = leastError();
        List<FamilySearch> open =
                spent.keySet().stream().filter(FamilySearch::isOpen).toList();
        if (open.stream()
                .allMatch(family -> !family.isStarting()
                        && spent.getOrDefault(family, 0.0) > 0
                        && family.leastError() > OUT_OF_REACH * least)) {
            return Optional.empty();
        }
        return open.stream()
                .min(Comparator.comparingDouble(family -> spent.getOrDefault(family, 0.0) / share(family, least)));
    }

    private static double share(FamilySearch family, double least) {
        return family.isStarting() || family.leastError() <= least
                ? 1
                : Math.max(MIN_SHARE, Math.pow(least / family.leastError(), STEEPNESS));
    }

    private double leastError() {
        return spent.keySet().stream()
                .mapToDouble(FamilySearch::leastError)
                .min()
                .orElseThrow();
    }

    private double expense() {
        return Double.isFinite(search.limits().seconds())
                ? search.limits().stopwatch().seconds()
                : search.count();
    }

    private void probeFeedthrough() {
        if (!space.hasInputs()
                || space.hasFeedthrough()
                || space.maxDelays == 0
                || feedthroughAdvice.isPresent()
                || search.hasExact()) {
            return;
        }
        List<CandidateSpec> leaders = dictionaries.plainLeaders();
        double without = leaders.stream().mapToDouble(dictionaries::error).min().orElse(1);
        double with = search.probe(Stream.concat(leaders.stream(), Stream.of(dictionaries.fewDelays()))
                .distinct()
                .map(spec -> spec.withFeedthrough(true))
                .toList());
        if (with < MUCH_LOWER * without) {
            feedthroughAdvice = Optional.of(
                    new Warning(
                            "needs-feedthrough",
                            "the input of a row seems to act on that same row: with feedthrough, the validation error of least squares falls from "
                                    + Wording.number(without) + " to " + Wording.number(with)
                                    + ". Search again with --feedthrough, unless a controller computed the input from that row, whose inverse the model would then learn"));
        }
    }
}
