package dev.koopman.regression;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Table;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.regression.exponentials.Bagging;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The mean and the spread of a prediction over the bags of a model that {@code optdmd(bags=…)} fitted. The bags are
 * among the model's diagnostics, so a loaded model has them too. The spread is that of the fitted dynamics alone, and is no
 * prediction interval: it leaves out the noise of the start and of future measurements, and what the model gets wrong,
 * so two deviations about the mean may hold only a small share of the measurements. {@link KoopmanModel#interval} gives
 * bounds that are measured on held-out rows. Immutable.
 *
 * <pre>{@code
 * BaggedForecast next = BaggedForecast.of(model, bag -> bag.forecast(past, 100));
 * }</pre>
 */
public final class BaggedForecast {
    private final Trajectory mean;
    private final Matrix deviation;

    private BaggedForecast(Trajectory mean, Matrix deviation) {
        this.mean = mean;
        this.deviation = deviation;
    }

    /**
     * Makes one prediction with each bag's model.
     *
     * @param prediction such as a forecast or a simulation, of the same rows for every bag
     * @throws SpecException if the model has no bags, or has been pruned
     */
    public static BaggedForecast of(KoopmanModel model, Function<KoopmanModel, Trajectory> prediction) {
        Table table = model.diagnostics().get(Bagging.GENERATORS);
        int size = model.dynamics().size();
        // A pruned model keeps the table, but has other coordinates than the bags.
        if (table == null
                || !table.columns().equals(model.lifting().output().state())
                || table.values().rows() < 2 * size) {
            throw new SpecException(
                    "the model has no bags in its coordinates: fit it with optdmd(bags=100), say, and do not prune it");
        }
        int bags = table.values().rows() / size;
        Trajectory first = prediction.apply(member(model, table, 0));
        int width = first.schema().channels().stateWidth();
        double[] means = first.table().columnRange(0, width).toColumnMajor();
        double[] squares =
                new double[first.rows() * first.schema().channels().state().size()];
        for (int bag = 1; bag < bags; bag++) {
            Progress.checkInterrupt();
            Matrix next = prediction.apply(member(model, table, bag)).table();
            if (!next.shape().equals(first.table().shape())) {
                throw new DataException(
                        "one bag's prediction is " + first.table().shape() + ", and another's " + next.shape());
            }
            // Welford's update, in which a complex value's two planes add to one variance.
            double[] values = next.columnRange(0, width).toColumnMajor();
            for (int k = 0; k < means.length; k++) {
                double difference = values[k] - means[k];
                means[k] += difference / (bag + 1);
                squares[k % squares.length] += difference * (values[k] - means[k]);
            }
        }
        Arrays.setAll(squares, k -> Math.sqrt(squares[k] / (bags - 1)));
        Matrix rest = first.table().columnRange(width, first.table().columns());
        return new BaggedForecast(
                Trajectory.of(
                                first.schema(),
                                Matrix.wrap(first.rows(), width, means).beside(rest))
                        .withLabel(first.label())
                        .withWarnings(first.warnings()),
                Matrix.wrap(first.rows(), first.schema().channels().state().size(), squares));
    }

    /** Returns the mean prediction, with its names and times. */
    public Trajectory mean() {
        return mean;
    }

    /** Returns the standard deviation among the bags: real, in the state's units, and in the shape of the mean's states. */
    public Matrix deviation() {
        return deviation;
    }

    private static KoopmanModel member(KoopmanModel model, Table generators, int bag) {
        int size = model.dynamics().size();
        Dynamics dynamics = Dynamics.continuous(generators.values().rowRange(bag * size, (bag + 1) * size));
        return model.withDynamics(model.dynamics().isContinuous() ? dynamics : dynamics.toDiscrete(model.timeStep()));
    }
}
