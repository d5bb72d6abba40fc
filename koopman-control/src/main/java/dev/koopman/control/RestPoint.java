package dev.koopman.control;

import dev.koopman.api.data.Table;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The state x*, input u* and features z* = Φ(x*) that a controller holds. Controllers work on z − z* and u − u*, in
 * which the constant feature, the read-out's offset and the model's own error at x* all cancel.
 */
final class RestPoint {
    /** The share of the state's range by which x* may miss the set point, or that range, without a warning. */
    private static final double NOTICEABLE = 0.01;

    final double[] state;
    final double[] input;
    final double[] lifted;
    final List<Warning> warnings;

    private RestPoint(Plant plant, double[] state, double[] input, List<Warning> warnings) {
        this.state = state;
        this.input = input;
        this.warnings = List.copyOf(warnings);
        lifted = plant.model.lifting().lift(plant.heldWindow(state, input));
        if (!Matrix.columnOf(lifted).isFinite()) {
            throw new NumericalException("the model's features are not finite at the set point");
        }
    }

    static RestPoint of(Plant plant, Cost cost) {
        double[] target = cost.setPoint(plant.states);
        Optional<Matrix> range = Optional.ofNullable(plant.model.diagnostics().get("training-range"))
                .map(Table::values);
        double[] scale = IntStream.range(0, target.length)
                .mapToDouble(i -> range.map(ends -> ends.get(i, 1) - ends.get(i, 0))
                        .filter(width -> width > 0)
                        .orElse(Math.max(1, Math.abs(target[i]))))
                .toArray();
        List<Warning> warnings = new ArrayList<>();
        double[] state = target;
        double[] input = cost.holdingInput(plant.inputs).orElse(null);
        if (input == null) {
            RestPointSolver search = new RestPointSolver(plant, cost, target, scale);
            Matrix found = search.run();
            state = search.state(found);
            input = search.input(found);
            Matrix miss = Matrix.columnOf(state).minus(Matrix.columnOf(target));
            if (cost.weighStates(miss, plant.states).norm()
                    > NOTICEABLE
                            * cost.weighStates(Matrix.columnOf(scale), plant.states)
                                    .norm()) {
                warnings.add(new Warning(
                        "set-point-moved",
                        "no input holds the model at the set point, so the controller aims at the nearest state where"
                                + " one does: " + describe(plant.states, state)));
            }
        }
        for (int i = 0; i < state.length && range.isPresent(); i++) {
            double low = range.get().get(i, 0);
            double high = range.get().get(i, 1);
            if (Math.max(low - state[i], state[i] - high) > NOTICEABLE * scale[i]) {
                warnings.add(new Warning(
                        "set-point-outside-data",
                        "the set point has " + plant.states.get(i) + " = " + Wording.number(state[i])
                                + ", and the model has seen only " + Wording.number(low) + " to "
                                + Wording.number(high)));
                break;
            }
        }
        return new RestPoint(plant, state, input, warnings);
    }

    static String describe(List<String> names, double[] values) {
        return Wording.list(IntStream.range(0, values.length)
                .mapToObj(i -> names.get(i) + " = " + Wording.number(values[i]))
                .toList());
    }
}
