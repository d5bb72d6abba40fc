package dev.koopman.control;

import dev.koopman.api.data.Table;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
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
 * <p>For a model with the roll-out {@code relift} or {@code latent} it is the extended filter, on the model's own step. After Surana and Banaszuk, "Linear observer synthesis for nonlinear systems using Koopman operator framework",
 * IFAC-PapersOnLine 49 (2016).
 */
public final class KalmanFilter {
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
     * model keeps as its table {@code residual-covariance}. For a fitted model without that table, such as a refined one,
     * the estimator learns the size of w from its measurements.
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
        if (!(deviation > 0 && Double.isFinite(deviation))) {
            throw new SpecException("the noise of " + channel + " must have a standard deviation above 0, not "
                    + Wording.number(deviation));
        }
        return with(channel, deviation);
    }

    /**
     * Returns this filter with one more measured channel, as noisy as in the training data. That noise is in the table
     * {@code measurement-covariance} of a model with a hidden state. Another model's one-step error stands for it.
     *
     * @throws SpecException if the model has neither that table nor {@code residual-covariance}
     */
    public KalmanFilter withSensor(String channel) {
        int index = indexOf(channel);
        Matrix row = plant.readout.matrix().rowRange(index, index + 1);
        double variance = plant.table(Table.MEASUREMENT_COVARIANCE)
                .map(table -> table.get(index, index))
                .or(() -> plant.table(Table.RESIDUAL_COVARIANCE)
                        .map(table -> row.times(table).times(row.transpose()).get(0, 0)))
                .orElseThrow(() -> new SpecException("the model does not say how noisy " + channel
                        + " is: give withSensor the standard deviation of its noise"));
        return with(channel, Math.sqrt(Math.max(0, variance)));
    }

    /**
     * Returns this filter with another covariance of w.
     *
     * @param covariance for one time step, with a row and a column for each of the model's features
     * @throws SpecException if it has another size, or is not symmetric and positive semidefinite
     */
    public KalmanFilter withProcessNoise(Matrix covariance) {
        return new KalmanFilter(plant, sensors, ProcessNoise.rootOf(plant, covariance, "the process noise"));
    }

    /** Returns an estimator that starts from a guess whose error has one standard deviation in every channel. */
    public StateEstimator estimator(double[] state, double deviation) {
        return estimator(state, new double[] {deviation});
    }

    /**
     * Returns an estimator that starts from a guess. For a model with delays, the guess stands for each earlier row
     * too, with an independent error, and the earlier inputs are those that hold the model at the guess.
     *
     * @param state a value for each state channel
     * @param deviations the standard deviation of the guess's error, for each channel and in its unit
     * @throws SpecException if no channel is measured, or a model that was not fitted to data was given no process noise
     * @throws DataException if the guess does not fit the model
     */
    public StateEstimator estimator(double[] state, double[] deviations) {
        Vectors.require(state, plant.states, "the first guess");
        double[] spread = Vectors.spread(deviations, plant.states, "the guess's deviation");
        for (double deviation : spread) {
            if (!(deviation >= 0 && Double.isFinite(deviation))) {
                throw new DataException(
                        "the guess's deviation must be a number of 0 or more, not " + Wording.number(deviation));
            }
        }
        // The earlier inputs are as uncertain, against their range, as the guess is against its own.
        double share = IntStream.range(0, state.length)
                .mapToDouble(i -> plant.width(i) > 0 ? Math.min(1, spread[i] / plant.width(i)) : 0)
                .max()
                .orElse(0);
        return start(
                plant.heldWindow(state, holdingInput(state)),
                place -> place < state.length ? spread[place] : share * plant.width(place));
    }

    /**
     * Returns an estimator at the last of some measured rows, so the next call is {@link StateEstimator#predict}. It takes as
     * many rows as the model starts from, with every channel. Each value has its sensor's error, or none without a sensor.
     *
     * @throws DataException if the rows are too few, or do not fit the model
     */
    public StateEstimator estimator(Trajectory past) {
        return start(
                plant.lastWindow(past, plant.model.startRows(), "the filter"),
                place -> place < plant.states.size() ? sensors.getOrDefault(plant.states.get(place), 0.0) : 0);
    }

    /** Starts from a window, given the deviation at each place in its rows. */
    private StateEstimator start(double[] window, IntToDoubleFunction deviation) {
        if (sensors.isEmpty()) {
            throw new SpecException("the filter measures nothing: name a channel with withSensor(…)");
        }
        int width = plant.states.size() + plant.inputs.size();
        double[] deviations = new double[window.length];
        Arrays.setAll(deviations, index -> deviation.applyAsDouble(index % width));
        FilterModel model = new FilterModel(plant);
        double[] mean = model.encode(window);
        Matrix root = model.spread(window, deviations);
        if (!root.isFinite() || !Vectors.isFinite(mean)) {
            throw new NumericalException("the model's features are not finite within a deviation of the first guess");
        }
        return new StateEstimator(plant, model, sensors, ProcessNoise.of(plant, model, noiseRoot, window), mean, root);
    }

    /** Returns the input that holds the model nearest to a state, measured in shares of each channel's range. */
    private double[] holdingInput(double[] state) {
        double[] input = plant.middleInput();
        if (input.length > 0 && plant.model.startRows() > 1) {
            double[] weights = Arrays.stream(plant.stateScale(state))
                    .map(scale -> 1 / (scale * scale))
                    .toArray();
            RestEquation equation = new RestEquation(plant, state);
            double[] prices = Arrays.stream(equation.inputUnit)
                    .map(unit -> 1 / (unit * unit))
                    .toArray();
            RestPointSolver solver = new RestPointSolver(plant, equation, Cost.diagonal(weights, prices), state);
            equation.place(solver.solve().orElseGet(solver::stillest), new double[equation.space.computed], input);
        }
        return input;
    }

    private KalmanFilter with(String channel, double deviation) {
        Map<String, Double> more = new LinkedHashMap<>(sensors);
        if (more.put(plant.states.get(indexOf(channel)), deviation) != null) {
            throw new SpecException("the channel " + channel + " is measured already");
        }
        return new KalmanFilter(plant, Collections.unmodifiableMap(more), noiseRoot);
    }

    private int indexOf(String channel) {
        if (!plant.states.contains(channel)) {
            throw new SpecException("the model's state has no channel \"" + channel + "\". "
                    + Wording.alternatives(channel, plant.states));
        }
        return plant.states.indexOf(channel);
    }
}
