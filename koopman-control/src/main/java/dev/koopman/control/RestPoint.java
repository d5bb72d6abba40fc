package dev.koopman.control;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Rollout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The state x*, input u* and features z* = Φ(x*) that a design holds. Linear controllers work on z − z* and u − u*, in
 * which the constant feature, the read-out's offset and the model's own error at x* all cancel. Immutable.
 */
final class RestPoint {
    /** The share of the training range by which x* may miss the set point, or that range, without a warning. */
    static final double NOTICEABLE = 0.01;

    /** What was asked for. */
    final double[] setPoint;

    final double[] state;
    final double[] input;
    final double[] lifted;

    /** The leading entries of the {@link PlantStateSpace}'s s. */
    final double[] leading;

    /** Whether the user gave x* and u*, so that the model may not rest there. */
    final boolean isStated;

    final List<Warning> warnings;

    RestPoint(Plant plant, Cost cost) {
        setPoint = cost.setPoint(plant.states);
        state = setPoint.clone();
        Optional<double[]> stated = cost.holdingInput(plant.inputs);
        isStated = stated.isPresent();
        input = stated.orElse(new double[plant.inputs.size()]);
        leading = new double[plant.hasHiddenState() ? plant.size : state.length];
        List<Warning> noted = new ArrayList<>();
        if (!isStated) {
            RestEquation equation = new RestEquation(plant, setPoint);
            RestPointSolver solver = new RestPointSolver(plant, equation, cost, setPoint);
            Optional<double[]> found = solver.solve();
            equation.place(found.orElseGet(solver::stillest), leading, input);
            found.ifPresentOrElse(v -> equation.channels(v, state), () -> noted.add(restless(plant, input)));
        }
        lifted = plant.model.lifting().lift(plant.heldWindow(state, input));
        if (!Vectors.isFinite(lifted)) {
            throw new NumericalException("the model's features are not finite at the set point");
        }
        if (isStated) {
            Vectors.copy(plant.hasHiddenState() ? lifted : state, leading);
        }
        noted.addAll(doubts(plant, cost, setPoint, state, input));
        warnings = List.copyOf(noted);
    }

    /** Returns the warnings about a state and an input that are held for a set point. */
    static List<Warning> doubts(Plant plant, Cost cost, double[] setPoint, double[] state, double[] input) {
        Matrix miss = cost.weighStates(Matrix.columnOf(state).minus(Matrix.columnOf(setPoint)), plant.states);
        Stream<Warning> moved = miss.norm() > unnoticed(plant, cost, setPoint)
                ? Stream.of(new Warning(
                        "set-point-moved",
                        "no input holds the model at the set point, so the controller aims at the nearest state where"
                                + " one does: " + describe(plant.states, state)))
                : Stream.empty();
        double[] row = plant.heldWindow(state, input);
        Stream<Warning> outside = IntStream.range(0, state.length + input.length)
                .filter(place -> plant.excess(place, row[place]) > NOTICEABLE)
                .limit(1)
                .mapToObj(place -> new Warning(
                        "set-point-outside-data",
                        "the set point " + (place < state.length ? "has " : "takes ")
                                + plant.model.schema().channels().nameAt(place) + " = " + Wording.number(row[place])
                                + ", and the model has seen only "
                                + Wording.number(plant.range.orElseThrow().get(place, 0)) + " to "
                                + Wording.number(plant.range.orElseThrow().get(place, 1))));
        return Stream.concat(moved, outside).toList();
    }

    /** Returns the distance from a set point, as Q measures it, below which a miss is not worth a warning. */
    static double unnoticed(Plant plant, Cost cost, double[] setPoint) {
        return NOTICEABLE
                * cost.weighStates(Matrix.columnOf(plant.stateScale(setPoint)), plant.states)
                        .norm();
    }

    static String describe(List<String> names, double[] values) {
        return Wording.list(IntStream.range(0, values.length)
                .mapToObj(i -> names.get(i) + " = " + Wording.number(values[i]))
                .toList());
    }

    /** A model that is run along its path can be steered without a rest point. One in differences from it cannot. */
    private static Warning restless(Plant plant, double[] input) {
        String problem = "found no state near the set point at which an input holds the model still: ";
        if (plant.model.rollout() == Rollout.LIFTED && !plant.hasHiddenState()) {
            throw new NumericalException(problem + "choose another set point, or state an equilibrium with its input");
        }
        return new Warning("no-rest-point", problem + "the inputs are weighed around " + describe(plant.inputs, input));
    }
}
