package dev.koopman.control;

import dev.koopman.api.data.Table;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter on a model's features, z′ = A z + B u + Σ uᵢ Nᵢ z + w, which estimates the whole state from noisy
 * measurements of some of its channels. This is the design, which is immutable; a {@link StateEstimator} runs it.
 *
 * <pre>{@code
 * StateEstimator estimator = KalmanFilter.of(model).withSensor("level", 0.05).estimator(guess, 1);
 * estimator.update(level);
 * estimator.predict(input);
 * }</pre>
 *
 * <p>After Surana and Banaszuk, "Linear observer synthesis for nonlinear systems using Koopman operator framework",
 * IFAC-PapersOnLine 49 (2016).
 */
public final class KalmanFilter {
    private static final String RESIDUALS = "residual-covariance";

    private final Plant plant;

    /** The noise's standard deviation for each measured channel, in the order of the measurements. */
    private final Map<String, Double> sensors;

    private final @Nullable Matrix noiseRoot;

    private KalmanFilter(Plant plant, Map<String, Double> sensors, @Nullable Matrix noiseRoot) {
        this.plant = plant;
        this.sensors = sensors;
        this.noiseRoot = noiseRoot;
    }

    /**
     * Returns a filter that measures nothing yet. The covariance of w is that of the fit's one-step errors, which the
     * model keeps as its table {@code residual-covariance}.
     *
     * @throws SpecException if the model has a nonlinear read-out, a derived input or complex data
     */
    public static KalmanFilter of(KoopmanModel model) {
        return new KalmanFilter(new Plant(model, "the Kalman filter"), Map.of(), null);
    }

    /**
     * Returns this filter with one more measured channel, whose noise is independent of the others'.
     *
     * @param deviation the noise's standard deviation, above 0, in the channel's unit
     */
    public KalmanFilter withSensor(String channel, double deviation) {
        if (!plant.states.contains(channel)) {
            throw new SpecException("the model's state has no channel \"" + channel + "\". "
                    + Wording.alternatives(channel, plant.states));
        }
        if (sensors.containsKey(channel)) {
            throw new SpecException("the channel " + channel + " is measured already");
        }
        if (!(deviation > 0 && Double.isFinite(deviation))) {
            throw new SpecException("the noise of " + channel + " must have a standard deviation above 0, not "
                    + Wording.number(deviation));
        }
        Map<String, Double> more = new LinkedHashMap<>(sensors);
        more.put(channel, deviation);
        return new KalmanFilter(plant, Collections.unmodifiableMap(more), noiseRoot);
    }

    /**
     * Returns this filter with another covariance of w.
     *
     * @param covariance for one time step, with a row and a column for each of the model's features
     * @throws SpecException if it has another size, or is not symmetric and positive semidefinite
     */
    public KalmanFilter withProcessNoise(Matrix covariance) {
        return new KalmanFilter(plant, sensors, root(covariance, "the process noise"));
    }

    /** Returns an estimator that starts from a guess whose error has one standard deviation in every channel. */
    public StateEstimator estimator(double[] state, double deviation) {
        return estimator(state, new double[] {deviation});
    }

    /**
     * Returns an estimator that starts from a guess. For a model with delays, the guess stands for each earlier row
     * too, with an independent error, and the earlier inputs are zero.
     *
     * @param state a value for each state channel
     * @param deviations the standard deviation of the guess's error, for each channel and in its unit
     * @throws SpecException if no channel is measured, or neither the model nor the user gave a process noise
     * @throws DataException if the guess does not fit the model
     */
    public StateEstimator estimator(double[] state, double[] deviations) {
        if (sensors.isEmpty()) {
            throw new SpecException("the filter measures nothing: name a channel with withSensor(…)");
        }
        Vectors.require(state, plant.states, "the first guess");
        double[] spread = Vectors.spread(deviations, plant.states, "the guess's deviation");
        for (double deviation : spread) {
            if (!(deviation >= 0 && Double.isFinite(deviation))) {
                throw new DataException(
                        "the guess's deviation must be a number of 0 or more, not " + Wording.number(deviation));
            }
        }
        double[] window = plant.heldWindow(state, new double[plant.inputs.size()]);
        double[] mean = plant.model.lifting().lift(window);
        Matrix root = liftedSpread(window, mean, spread);
        if (!root.isFinite() || !Matrix.columnOf(mean).isFinite()) {
            throw new NumericalException("the model's features are not finite within a deviation of the first guess");
        }
        return new StateEstimator(plant, sensors, processNoise(), mean, root);
    }

    private Matrix processNoise() {
        if (noiseRoot != null) {
            return noiseRoot;
        }
        Table residuals = plant.model.diagnostics().get(RESIDUALS);
        if (residuals == null) {
            throw new SpecException("the model has no table " + RESIDUALS
                    + " to take the process noise from: give one with withProcessNoise(…)");
        }
        return root(residuals.values(), "the model's " + RESIDUALS);
    }

    private Matrix root(Matrix covariance, String what) {
        if (covariance.rows() != plant.size) {
            throw new SpecException(
                    what + " is " + covariance.shape() + ", and the model has " + Wording.count(plant.size, "feature"));
        }
        return Symmetric.root(covariance, what);
    }

    /** Returns a root of the features' covariance, from moving each value by a deviation to either side. */
    private Matrix liftedSpread(double[] window, double[] mean, double[] deviations) {
        Evaluator lifting = plant.model.lifting().evaluator();
        int width = deviations.length + plant.inputs.size();
        List<double[]> rows = new ArrayList<>();
        double[] moved = window.clone();
        for (int index = 0; index < window.length; index++) {
            for (int sign = -1; sign <= 1 && index % width < deviations.length; sign += 2) {
                double[] change = new double[mean.length];
                moved[index] = window[index] + sign * deviations[index % width];
                lifting.lift(moved, change);
                Vectors.addMultiple(-1, mean, change);
                rows.add(change);
            }
            moved[index] = window[index];
        }
        return Matrix.of(rows.toArray(double[][]::new)).times(Math.sqrt(0.5));
    }
}
