package dev.koopman.control;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Runs a {@link KalmanFilter}: {@link #update} with each row's measurements, and {@link #predict} from row to row. It
 * belongs to one thread, and a call that is refused leaves it unchanged.
 *
 * <p>It keeps a root W of the features' covariance Wᵀ W, which therefore stays positive semidefinite however badly the
 * features are scaled.
 */
public final class StateEstimator {
    private final Plant plant;
    private final List<String> measured;
    private final double[] deviations;

    /** The rows of C and the entries of c of the measured channels. */
    private final double[][] sensors;

    private final double[] offsets;
    private final Matrix noiseRoot;
    private Dynamics law;
    private double[] mean;
    private double[][] root;

    StateEstimator(Plant plant, Map<String, Double> noise, Matrix noiseRoot, double[] mean, Matrix root) {
        this.plant = plant;
        this.noiseRoot = noiseRoot;
        this.mean = mean;
        this.root = Symmetric.compress(root).toArray();
        measured = List.copyOf(noise.keySet());
        deviations = noise.values().stream().mapToDouble(Double::doubleValue).toArray();
        int[] channels = measured.stream().mapToInt(plant.states::indexOf).toArray();
        sensors = plant.readout.matrix().selectRows(channels).toArray();
        offsets = plant.readout.offset().selectRows(channels).column(0);
        law = plant.around(new double[plant.inputs.size()]);
    }

    /**
     * Advances the estimate by one time step, under the input that acted if the model has one.
     *
     * @throws NumericalException if the estimate overflows, as that of a growing mode which no measurement sees will
     */
    public void predict(double... input) {
        Vectors.require(input, plant.inputs, "the input");
        if (plant.isBilinear()) {
            law = plant.around(input);
        }
        Matrix next = law.a().times(Matrix.columnOf(mean)).plus(law.b().times(Matrix.columnOf(input)));
        Matrix spread = Matrix.of(root).times(law.a().transpose()).above(noiseRoot);
        if (!next.isFinite() || !Double.isFinite(spread.norm() * spread.norm())) {
            throw new NumericalException(
                    "the estimate overflowed: the model has a growing mode that the measurements " + "do not correct");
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
        Vectors.requireLength(measurements, measured, "the measurement");
        for (int i = 0; i < measurements.length; i++) {
            if (Double.isInfinite(measurements[i])) {
                throw new DataException(
                        "the measurement of " + measured.get(i) + " is infinite: give NaN for a missing one");
            }
        }
        for (int i = 0; i < measurements.length; i++) {
            if (!Double.isNaN(measurements[i])) {
                correct(sensors[i], measurements[i] - offsets[i], deviations[i]);
            }
        }
    }

    /** Returns the estimate of every state channel. */
    public double[] state() {
        return plant.read(Matrix.columnOf(mean));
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
        return mean.clone();
    }

    private Matrix stateRoot() {
        return plant.readout.times(Matrix.of(root).transpose()).transpose();
    }

    /** Potter's update for one value, sensor · z plus noise. */
    private void correct(double[] sensor, double value, double deviation) {
        double[] seen = new double[root.length];
        Arrays.setAll(seen, k -> Vectors.dot(root[k], sensor, sensor.length));
        double variance = Vectors.dot(seen, seen, seen.length) + deviation * deviation;
        double[] gain = new double[mean.length];
        Vectors.addProduct(1 / variance, root, seen, gain);
        Vectors.addMultiple(value - Vectors.dot(sensor, mean, mean.length), gain, mean);
        double shrink = 1 / (1 + deviation / Math.sqrt(variance));
        for (int k = 0; k < root.length; k++) {
            Vectors.addMultiple(-shrink * seen[k], gain, root[k]);
        }
    }
}
