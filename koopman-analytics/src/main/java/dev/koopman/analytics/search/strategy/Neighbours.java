package dev.koopman.analytics.search.strategy;

import dev.koopman.analytics.search.strategy.ObservablesSettings.Dictionary;
import dev.koopman.analytics.search.strategy.RegressorSettings.Form;
import dev.koopman.api.model.Rollout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The points that differ from one in a single respect. Some may lie outside the {@link SearchSpace}. */
final class Neighbours {
    static final int MODERATE_RIDGE = -4;
    static final int FUNCTIONS = 30;

    private Neighbours() {}

    /** Returns those that share its pass over the data, and so cost next to nothing. */
    static List<SearchPoint> ofSettings(SearchPoint point) {
        List<SearchPoint> moves = new ArrayList<>();
        RegressorSettings regressor = point.regressor();
        if (point.observables().scaled()) {
            int from = regressor.ridge() == RegressorSettings.NO_RIDGE ? MODERATE_RIDGE - 2 : regressor.ridge();
            for (int power : new int[] {from - 2, from - 1, from, from + 1, from + 2}) {
                moves.add(point.with(regressor.withRidge(power)));
            }
        }
        if (regressor.form() == Form.TRUNCATED) {
            int rank = regressor.rank();
            for (int other : new int[] {rank * 3 / 4, rank - 2, rank - 1, rank + 1, rank + 2, rank * 3 / 2}) {
                moves.add(point.with(regressor.withForm(Form.TRUNCATED, other)));
            }
        }
        moves.add(point.with(point.rollout() == Rollout.LIFTED ? Rollout.RELIFT : Rollout.LIFTED));
        return moves;
    }

    /** Returns a point and, if it is nonlinear, those with the next ridges: each dictionary needs its own. */
    static Stream<SearchPoint> withRidges(SearchPoint point) {
        int ridge = point.regressor().ridge();
        return point.observables().isLinear()
                ? Stream.of(point)
                : Stream.of(ridge, ridge + 1, ridge - 1)
                        .map(power -> point.with(point.regressor().withRidge(power)));
    }

    /** Returns those with other observables or another form of regression. */
    static List<SearchPoint> ofStructure(SearchPoint point, SearchSpace space, int seed) {
        ObservablesSettings observables = point.observables();
        List<SearchPoint> moves = new ArrayList<>();
        int delays = observables.delays();
        for (int count : new int[] {delays / 2, delays * 3 / 4, delays + 1 + delays / 4, 2 * delays}) {
            moves.add(point.with(observables.withDelays(Math.min(count, space.maxDelays))));
        }
        if (observables.scaled()) {
            (observables.isLinear() ? dictionariesFor(observables, seed) : otherDictionaries(observables, seed))
                    .forEach(other -> moves.add(point.with(other)));
        }
        RegressorSettings regressor = point.regressor();
        for (Form form : List.of(Form.PLAIN, Form.BILINEAR)) {
            moves.add(point.with(regressor.withForm(form, 0)));
        }
        if (point.rollout() == Rollout.LIFTED) {
            moves.add(point.with(regressor.withForm(Form.STABLE, 0)));
            moves.add(point.with(regressor.withForm(Form.TRUNCATED, (int) space.features(observables) / 2)));
        }
        return moves;
    }

    /** Returns dictionaries to add to linear observables: of the newest rows alone, and of all of them. */
    static List<ObservablesSettings> dictionariesFor(ObservablesSettings linear, int seed) {
        int delays = linear.delays();
        return List.of(
                linear.withDictionary(Dictionary.POLYNOMIAL, 2, 0).withReach(1, 1),
                linear.withDictionary(Dictionary.POLYNOMIAL, 3, 0).withReach(Math.min(1, delays / 2), 1),
                linear.withDictionary(Dictionary.GAUSSIAN, FUNCTIONS, seed).withReach(2, 1),
                linear.withDictionary(Dictionary.GAUSSIAN, FUNCTIONS, seed).withReach(delays, 1));
    }

    private static List<ObservablesSettings> otherDictionaries(ObservablesSettings observables, int seed) {
        List<ObservablesSettings> others = new ArrayList<>();
        Dictionary kind = observables.dictionary();
        int size = observables.size();
        if (kind.isRandom()) {
            others.add(observables.withDictionary(kind, size / 2, observables.seed()));
            others.add(observables.withDictionary(kind, 2 * size, observables.seed()));
            others.add(observables.withDictionary(kind, size, seed));
            others.add(observables.withDictionary(Dictionary.POLYNOMIAL, 2, 0));
        } else {
            others.add(observables.withDictionary(kind, size - 1, 0));
            others.add(observables.withDictionary(kind, size + 1, 0));
        }
        for (Dictionary other : List.of(Dictionary.GAUSSIAN, Dictionary.THIN_PLATE, Dictionary.FOURIER)) {
            others.add(observables.withDictionary(
                    other, kind.isRandom() ? size : FUNCTIONS, kind.isRandom() ? observables.seed() : seed));
        }
        int sharpness = observables.sharpness();
        others.add(observables.withSharpness(sharpness == 0 ? ObservablesSettings.UNIT_SHARPNESS - 3 : sharpness - 1));
        others.add(observables.withSharpness(sharpness == 0 ? ObservablesSettings.UNIT_SHARPNESS - 1 : sharpness + 1));
        others.add(observables.withReach(observables.reach() / 2, observables.lag()));
        others.add(observables.withReach(Math.max(1, 2 * observables.reach()), observables.lag()));
        others.add(observables.withReach(observables.reach(), 2 * observables.lag()));
        others.add(observables.withReach(observables.reach(), observables.lag() / 2));
        return others;
    }
}
