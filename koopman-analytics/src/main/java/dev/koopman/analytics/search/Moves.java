package dev.koopman.analytics.search;

import dev.koopman.analytics.search.Basis.Dictionary;
import dev.koopman.analytics.search.Solver.Form;
import dev.koopman.api.model.Rollout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The designs that differ from one in a single respect. Some may lie outside the {@link Space}. */
final class Moves {
    static final int MODERATE_RIDGE = -4;
    static final int FUNCTIONS = 30;

    private Moves() {}

    /** Returns those that share its pass over the data, and so cost next to nothing. */
    static List<Design> ofSettings(Design design) {
        List<Design> moves = new ArrayList<>();
        Solver solver = design.solver();
        if (design.basis().scaled()) {
            int from = solver.ridge() == Solver.NO_RIDGE ? MODERATE_RIDGE - 2 : solver.ridge();
            for (int power : new int[] {from - 2, from - 1, from, from + 1, from + 2}) {
                moves.add(design.with(solver.withRidge(power)));
            }
        }
        if (solver.form() == Form.TRUNCATED) {
            int rank = solver.rank();
            for (int other : new int[] {rank * 3 / 4, rank - 2, rank - 1, rank + 1, rank + 2, rank * 3 / 2}) {
                moves.add(design.with(solver.withForm(Form.TRUNCATED, other)));
            }
        }
        moves.add(design.with(design.rollout() == Rollout.LIFTED ? Rollout.RELIFT : Rollout.LIFTED));
        return moves;
    }

    /** Returns a design and, if it is nonlinear, those with the next ridges: each dictionary needs its own. */
    static Stream<Design> withRidges(Design design) {
        int ridge = design.solver().ridge();
        return design.basis().isLinear()
                ? Stream.of(design)
                : Stream.of(ridge, ridge + 1, ridge - 1)
                        .map(power -> design.with(design.solver().withRidge(power)));
    }

    /** Returns those with other observables or another form of regression. */
    static List<Design> ofStructure(Design design, Space space, int seed) {
        Basis basis = design.basis();
        List<Design> moves = new ArrayList<>();
        int delays = basis.delays();
        for (int count : new int[] {delays / 2, delays * 3 / 4, delays + 1 + delays / 4, 2 * delays}) {
            moves.add(design.with(basis.withDelays(Math.min(count, space.mostDelays))));
        }
        if (basis.scaled()) {
            (basis.isLinear() ? dictionariesFor(basis, seed) : otherDictionaries(basis, seed))
                    .forEach(other -> moves.add(design.with(other)));
        }
        Solver solver = design.solver();
        for (Form form : List.of(Form.PLAIN, Form.BILINEAR)) {
            moves.add(design.with(solver.withForm(form, 0)));
        }
        if (design.rollout() == Rollout.LIFTED) {
            moves.add(design.with(solver.withForm(Form.STABLE, 0)));
            moves.add(design.with(solver.withForm(Form.TRUNCATED, (int) space.features(basis) / 2)));
        }
        return moves;
    }

    /** Returns dictionaries to add to linear observables: of the newest rows alone, and of all of them. */
    static List<Basis> dictionariesFor(Basis linear, int seed) {
        int delays = linear.delays();
        return List.of(
                linear.withDictionary(Dictionary.POLYNOMIAL, 2, 0).withReach(1, 1),
                linear.withDictionary(Dictionary.POLYNOMIAL, 3, 0).withReach(Math.min(1, delays / 2), 1),
                linear.withDictionary(Dictionary.GAUSSIAN, FUNCTIONS, seed).withReach(2, 1),
                linear.withDictionary(Dictionary.GAUSSIAN, FUNCTIONS, seed).withReach(delays, 1));
    }

    private static List<Basis> otherDictionaries(Basis basis, int seed) {
        List<Basis> others = new ArrayList<>();
        Dictionary kind = basis.dictionary();
        int size = basis.size();
        if (kind.isRandom()) {
            others.add(basis.withDictionary(kind, size / 2, basis.seed()));
            others.add(basis.withDictionary(kind, 2 * size, basis.seed()));
            others.add(basis.withDictionary(kind, size, seed));
            others.add(basis.withDictionary(Dictionary.POLYNOMIAL, 2, 0));
        } else {
            others.add(basis.withDictionary(kind, size - 1, 0));
            others.add(basis.withDictionary(kind, size + 1, 0));
        }
        for (Dictionary other : List.of(Dictionary.GAUSSIAN, Dictionary.THIN_PLATE, Dictionary.FOURIER)) {
            others.add(basis.withDictionary(
                    other, kind.isRandom() ? size : FUNCTIONS, kind.isRandom() ? basis.seed() : seed));
        }
        int sharpness = basis.sharpness();
        others.add(basis.withSharpness(sharpness == 0 ? Basis.UNIT_SHARPNESS - 3 : sharpness - 1));
        others.add(basis.withSharpness(sharpness == 0 ? Basis.UNIT_SHARPNESS - 1 : sharpness + 1));
        others.add(basis.withReach(basis.reach() / 2, basis.lag()));
        others.add(basis.withReach(Math.max(1, 2 * basis.reach()), basis.lag()));
        others.add(basis.withReach(basis.reach(), 2 * basis.lag()));
        others.add(basis.withReach(basis.reach(), basis.lag() / 2));
        return others;
    }
}
