package dev.koopman.control;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Runs a {@link KalmanFilter}: {@link #update} with each row's measurements, and {@link #predict} from row to row. It
 * belongs to one thread, and a call that is refused leaves it unchanged.
 *
 * <p>It keeps a root W of the covariance Wᵀ W, which therefore stays positive semidefinite however badly the
 * features are scaled.
 */
public final class StateEstimator {
    private final Plant plant;
    private final List<String> measured;
    private final double[] deviations;

    /** The rows of C and the entries of c of the measured channels. */
    private final double[][] sensors;

    private final double[] offsets;
    private final FilterModel model;
    private final ProcessNoise noise;
    private double[] mean;
    private double[][] root;

    StateEstimator(
            Plant plant,
            FilterModel model,
            Map<String, Double> channels,
            ProcessNoise noise,
            double[] mean,
            Matrix root) {
        this.plant = plant;
        this.model = model;
        this.noise = noise;
        this.mean = mean;
        this.root = Symmetric.compress(root).toArray();
        measured = List.copyOf(channels.keySet());
        deviations = channels.values().stream().mapToDouble(Double::doubleValue).toArray();
        int[] indices = measured.stream().mapToInt(plant.states::indexOf).toArray();
        sensors = model.c.selectRows(indices).toArray();
        offsets = model.offset.selectRows(indices).column(0);
    }

    /**
     * Advances the estimate by one time step, under the input that acted if the model has one. With feedthrough, that is
     * the input of the row that it advances to.
     *
     * @throws NumericalException if the estimate overflows, as that of a growing mode which no measurement sees will
     */
    public void predict(double... input) {
        Vectors.require(input, plant.inputs, "the input");
        FilterModel.Step step = model.step(mean, input);
        Matrix next = step.next();
        Matrix spread = Matrix.of(root).times(step.jacobian().transpose()).above(noise.root());
        if (!next.isFinite() || !Double.isFinite(spread.norm() * spread.norm())) {
            throw new NumericalException(
                    "the estimate overflowed: the model has a growing mode that the measurements do not correct");
        }
        root = Symmetric.compress(spread).toArray();
        mean = next.column(0);
    }

    /**
     * Corrects the estimate.
     *
     * @param measurements a value for each measured channel, in the order in which they were named; NaN for a missing one
     * @throws DataException if there are too few or too many, or one is infinite
     */
    public void update(double... measurements) {
        Vectors.requireMeasurement(measurements, measured);
        double surprise = 0;
        int count = 0;
        for (int i = 0; i < measurements.length; i++) {
            if (!Double.isNaN(measurements[i])) {
                surprise += correct(sensors[i], measurements[i] - offsets[i], deviations[i]);
                count++;
            }
        }
        if (count > 0) {
            noise.learn(surprise / count);
        }
    }

    /** Returns the estimate of every state channel. */
    public double[] state() {
        return model.c.times(Matrix.columnOf(mean)).plus(model.offset).column(0);
    }

    /** Returns the standard deviation of each channel's error, in its unit. */
    public double[] deviations() {
        return stateRoot().columnNorms();
    }

    /** Returns the covariance of the state's error, with a row and a column for each channel. */
    public Matrix covariance() {
        Matrix stateRoot = stateRoot();
        return stateRoot.transpose().times(stateRoot);
    }

    /** Returns the estimate of the lifted state z, with a value for each of the model's features. */
    public double[] lifted() {
        return model.lifted(mean);
    }

    private Matrix stateRoot() {
        return Matrix.of(root).times(model.c.transpose());
    }

    /** Potter's update for one value, sensor · z plus noise. Returns the squared innovation over its variance. */
    private double correct(double[] sensor, double value, double deviation) {
        double[] seen = new double[root.length];
        Arrays.setAll(seen, k -> Vectors.dot(root[k], sensor, sensor.length));
        double variance = Vectors.dot(seen, seen, seen.length) + deviation * deviation;
        if (variance == 0) {
            // A model of noise-free data may be certain of both the state and the sensor.
            return 1;
        }
        double innovation = value - Vectors.dot(sensor, mean, mean.length);
        double[] gain = new double[mean.length];
        Vectors.addProduct(1 / variance, root, seen, gain);
        Vectors.addMultiple(innovation, gain, mean);
        double shrink = 1 / (1 + deviation / Math.sqrt(variance));
        for (int k = 0; k < root.length; k++) {
            Vectors.addMultiple(-shrink * seen[k], gain, root[k]);
        }
        return innovation * innovation / variance;
    }
}
