package dev.koopman.observables;

import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Operation;
import dev.koopman.api.lifting.Tile;
import java.util.Arrays;
import java.util.List;

/** A parsed term, as steps that each give one value from the state or from earlier steps. The last is the result. */
final class Expression {
    private final Step[] steps;

    sealed interface Step {}

    record Literal(double value) implements Step {}

    record Variable(int channel) implements Step {}

    /** An operation on the values of two earlier steps. */
    record Applied(Operation operation, int left, int right) implements Step {}

    Expression(List<Step> steps) {
        this.steps = steps.toArray(Step[]::new);
    }

    /** Returns how many values, or columns, of scratch it needs. */
    int size() {
        return steps.length;
    }

    double at(double[] state, double[] scratch) {
        for (int k = 0; k < steps.length; k++) {
            if (steps[k] instanceof Applied applied) {
                scratch[k] = applied.operation().at(scratch[applied.left()], scratch[applied.right()]);
            } else if (steps[k] instanceof Variable variable) {
                scratch[k] = state[variable.channel()];
            } else {
                scratch[k] = ((Literal) steps[k]).value();
            }
        }
        return scratch[steps.length - 1];
    }

    void apply(Tile tile, double[][] scratch, double[] result) {
        for (int k = 0; k < steps.length; k++) {
            double[] target = k == steps.length - 1 ? result : scratch[k];
            if (steps[k] instanceof Applied applied) {
                applyToColumns(
                        applied.operation(), scratch[applied.left()], scratch[applied.right()], target, tile.rows());
            } else if (steps[k] instanceof Variable variable) {
                tile.copy(variable.channel(), 0, target);
            } else {
                Arrays.fill(target, 0, tile.rows(), ((Literal) steps[k]).value());
            }
        }
    }

    Formula formula(Formula state) {
        Formula[] values = new Formula[steps.length];
        for (int k = 0; k < steps.length; k++) {
            if (steps[k] instanceof Applied applied) {
                values[k] = values[applied.left()].apply(applied.operation(), values[applied.right()]);
            } else if (steps[k] instanceof Variable variable) {
                values[k] = state.select(variable.channel());
            } else {
                values[k] = state.constant(((Literal) steps[k]).value());
            }
        }
        return values[steps.length - 1];
    }

    /** Works on the first {@code count} values of whole columns. The commonest operations have loops of their own. */
    private static void applyToColumns(Operation operation, double[] a, double[] b, double[] result, int count) {
        switch (operation) {
            case ADD, SUBTRACT -> {
                double sign = operation == Operation.ADD ? 1 : -1;
                for (int i = 0; i < count; i++) {
                    result[i] = a[i] + sign * b[i];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < count; i++) {
                    result[i] = a[i] * b[i];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    result[i] = operation.at(a[i], b[i]);
                }
            }
        }
    }
}
