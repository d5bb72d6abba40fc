package dev.koopman.analytics.search.strategy;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.Rollout;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Searches the linear laws on delays that suit a series: shared by the channels, on increments, and spanning the seasons. */
final class DelayLawSearch extends FamilySearch {
    /** A law needs this many equations for each coefficient. A short record of a few seasons has no more. */
    private static final double EQUATIONS_PER_COEFFICIENT = 2;

    /** A round counts as progress when it lowers the least error to this share. */
    private static final double GAIN = 0.995;

    /** Longer delays are worth advising where the longest lower the error to this share of what half as many give. */
    private static final double STILL_FALLING = 0.97;

    private final Set<Law> tried = new LinkedHashSet<>();
    private boolean climbing;

    /**
     * A point of this search.
     *
     * @param ridge the power of ten of the ridge for each row, at most 0
     */
    private record Law(int delays, boolean shared, boolean increments, boolean offset, int ridge) {
        Law withDelays(int count) {
            return new Law(count, shared, increments, offset, ridge);
        }

        Law withRidge(int power) {
            return new Law(delays, shared, increments, offset, power);
        }
    }

    DelayLawSearch(SearchSpace space, Evaluations search) {
        super(space, search);
        if (space.isSeries()
                && space.offersRegressor("hdmd")
                && space.offersObservables("delay")
                && space.offersObservables("standardize")) {
            plan(() -> survey(IntStream.concat(
                    IntStream.of(1, 4),
                    space.seasons().stream()
                            .flatMapToInt(season -> IntStream.of(season, season + 1, 2 * season + 1)))));
            plan(() -> survey(IntStream.of(space.history() - 1, space.history() / 2, space.history() / 8)));
            plan(this::climb);
        }
    }

    @Override
    boolean isStarting() {
        return isOpen() && !climbing;
    }

    /** Says whether the user's limit on history held the search back, given the least error of all families. */
    Optional<Warning> historyAdvice(double leastOfAll) {
        String limit = "the limit of " + Wording.count(space.history(), "row") + " on history ";
        Optional<Warning> season = space.seasonBeyondHistory()
                .filter(unused -> leastOfAll > Evaluations.EXACT)
                .map(rows -> new Warning(
                        "history-limit",
                        limit + "keeps models from spanning a season of " + rows + " rows: try --max-history "
                                + (2 * rows + 2)));
        double shorter = tried.stream()
                .filter(law -> law.delays <= space.history() / 2)
                .mapToDouble(this::error)
                .min()
                .orElse(0);
        boolean falling = space.isHistoryAsked()
                && STILL_FALLING * leastError() <= leastOfAll
                && leastError() < STILL_FALLING * shorter
                && best().filter(law -> law.delays + 1 == space.history()).isPresent()
                && leastOfAll > Evaluations.EXACT;
        return season.isPresent() || !falling
                ? season
                : Optional.of(new Warning(
                        "history-limit",
                        limit + "was reached while the error still fell: try --max-history " + 2 * space.history()));
    }

    private void survey(IntStream delays) {
        evaluate(delays.boxed()
                .flatMap(count -> Stream.of(
                        new Law(count, true, true, false, RegressorSettings.NO_RIDGE),
                        new Law(count, true, true, true, RegressorSettings.NO_RIDGE),
                        new Law(count, true, false, true, RegressorSettings.NO_RIDGE))));
    }

    private void climb() {
        climbing = true;
        double before = leastError();
        best().ifPresent(law -> evaluate(neighbours(law)));
        if (leastError() < GAIN * before) {
            plan(this::climb);
        }
    }

    private Stream<Law> neighbours(Law law) {
        int ridge = law.ridge == RegressorSettings.NO_RIDGE ? Neighbours.MODERATE_RIDGE + 1 : law.ridge;
        return Stream.of(
                        IntStream.rangeClosed(ridge - 1, Math.min(0, ridge + 2)).mapToObj(law::withRidge),
                        IntStream.of(law.delays * 3 / 4, Math.min(space.history() - 1, law.delays + 1 + law.delays / 3))
                                .mapToObj(law::withDelays),
                        Stream.of(
                                new Law(law.delays, law.shared, law.increments, !law.offset, law.ridge),
                                new Law(law.delays, law.shared, !law.increments, law.offset, law.ridge),
                                new Law(law.delays, !law.shared, law.increments, law.offset, law.ridge)))
                .flatMap(laws -> laws);
    }

    private Optional<Law> best() {
        return tried.stream().filter(law -> Double.isFinite(error(law))).min(Comparator.comparingDouble(this::error));
    }

    private double error(Law law) {
        return error(spec(law));
    }

    /** A law on increments holds at any level, which validation cannot reward until the level has drifted. So it wins a tie. */
    private void evaluate(Stream<Law> laws) {
        List<Law> fresh = laws.filter(law -> allows(law) && tried.add(law)).toList();
        fresh.stream()
                .filter(law -> law.increments && !law.offset)
                .map(this::spec)
                .forEach(search::prefer);
        tryAll(fresh.stream().map(this::spec).toList());
    }

    /** A law that is neither shared nor on increments belongs to the dictionaries. */
    private boolean allows(Law law) {
        double equations = space.trainingRows()
                - (double) law.delays * space.folds().training(0).segments().size();
        boolean determined = law.shared
                ? EQUATIONS_PER_COEFFICIENT * law.delays <= equations * space.states
                : space.states > 1 && law.increments && law.delays <= space.maxDelays;
        return law.delays >= 1 && law.delays < space.history() && determined;
    }

    /** Standardising gives each channel the same say in a shared law, and the ridge its scale. */
    private CandidateSpec spec(Law law) {
        String regressor = "hdmd(delays=" + law.delays + (law.shared ? ", shared=true" : "")
                + (law.increments ? ", increments=true" : "")
                + RegressorSettings.ridge(law.ridge, space.folds().sample().rows())
                        .map(text -> ", " + text)
                        .orElse("") + (law.offset ? ", offset=true" : "") + ")";
        return space.spec("standardize", regressor, Rollout.LIFTED)
                .withPass("law " + law.delays + " " + law.shared + " " + law.offset);
    }
}
