package dev.koopman.api.data;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * States and the states one step later, row by row, with no order among the pairs. As a source, each pair is an episode
 * of two rows. Immutable.
 */
public final class SnapshotPairs implements DataSource {
    private final Trajectory first;
    private final Matrix next;

    private SnapshotPairs(Trajectory first, Matrix next) {
        this.first = first;
        this.next = next;
    }

    /** Copies {@code states[pair][channel]} and {@code next[pair][channel]}. */
    public static SnapshotPairs of(double[][] states, double[][] next) {
        return of(Matrix.of(states), Matrix.of(next));
    }

    /** Takes two real or complex matrices with a row for each pair and a column for each channel. */
    public static SnapshotPairs of(Matrix states, Matrix next) {
        if (states.rows() != next.rows() || states.columns() != next.columns()) {
            throw new DataException("the states are " + states.shape() + ", but the next states are " + next.shape());
        }
        return new SnapshotPairs(Trajectory.of(next.isComplex() ? states.toComplex() : states), next);
    }

    /** Returns these pairs with {@code inputs[pair][channel]}, each acting between its pair's two states. */
    public SnapshotPairs withInputs(double[][] inputs) {
        return withInputs(Matrix.of(inputs));
    }

    /** Returns these pairs with a row of inputs for each. */
    public SnapshotPairs withInputs(Matrix inputs) {
        if (inputs.rows() != next.rows()) {
            throw new DataException("there are " + Wording.count(next.rows(), "pair") + ", but "
                    + Wording.count(inputs.rows(), "row") + " of inputs");
        }
        return new SnapshotPairs(first.withInputs(inputs), next);
    }

    /** Returns these pairs with a weight for each. */
    public SnapshotPairs withWeights(double... weights) {
        return new SnapshotPairs(first.withWeights(weights), next);
    }

    /** Returns these pairs with the time between a pair's two states. */
    public SnapshotPairs withTimeStep(double step) {
        return new SnapshotPairs(first.withTimeStep(step), next);
    }

    /** Returns these pairs with names for the state's channels. */
    public SnapshotPairs withStateNames(String... names) {
        return new SnapshotPairs(first.withStateNames(names), next);
    }

    /** Returns these pairs with names for the inputs. */
    public SnapshotPairs withInputNames(String... names) {
        return new SnapshotPairs(first.withInputNames(names), next);
    }

    @Override
    public Schema schema() {
        return first.schema().asPairs();
    }

    @Override
    public OptionalLong rowCount() {
        return OptionalLong.of(2L * next.rows());
    }

    @Override
    public void read(Consumer<Block> consumer) {
        Matrix table = first.table();
        int states = next.columns();
        int stateWidth = first.schema().channels().stateWidth();
        double[][] pair = new double[table.columns()][2];
        for (int row = 0; row < next.rows(); row++) {
            for (int column = 0; column < pair.length; column++) {
                pair[column][0] = table.get(row, column);
                if (column < stateWidth) {
                    pair[column][1] = column < states ? next.get(row, column) : next.imag(row, column - states);
                } else {
                    pair[column][1] = pair[column][0];
                }
            }
            consumer.accept(Block.of(Integer.toString(row + 1), true, pair, 0, 2));
        }
    }

    @Override
    public String toString() {
        return Wording.count(next.rows(), "pair") + "; " + schema();
    }
}
