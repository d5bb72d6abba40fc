package dev.koopman.control;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.function.Supplier;

/** What one step of an {@link MpcController} decided. Whatever its status, every input is within its bounds. Immutable. */
public final class Plan {
    /** How a solve ended. */
    public enum Status {
        /**
         * The plan is the optimum or, for a nonlinear model, a step towards that of the model as it was linearised. A state
         * may be beyond its soft bounds: see {@link Plan#stateExcess()}.
         */
        OPTIMAL,

        /** The solver stopped short of the optimum. The plan is its last one, moved within the inputs' bounds and rates. */
        ITERATION_LIMIT,

        /**
         * The last input is further outside its bounds than its rate can make up in one step. The first input breaks the
         * bound on its rate, to be at the nearest bound on its value, and the rest is planned from there.
         */
        INFEASIBLE
    }

    private final Horizon horizon;
    private final double[] inputs;
    private final Supplier<Matrix> prediction;
    private final Status status;
    private final int iterations;

    /** Takes over the inputs, step after step. */
    Plan(Horizon horizon, double[] inputs, Supplier<Matrix> prediction, Status status, int iterations) {
        this.horizon = horizon;
        this.inputs = inputs;
        this.prediction = prediction;
        this.status = status;
        this.iterations = iterations;
    }

    /** Returns the input to apply now, with a value for each input channel. */
    public double[] input() {
        return Arrays.copyOf(inputs, horizon.inputs);
    }

    /** Returns how the solve ended. */
    public Status status() {
        return status;
    }

    /** Returns how often the solver made a bound active or released one, after its warm start. */
    public int iterations() {
        return iterations;
    }

    /** Returns the planned inputs, horizon × input channels. */
    public Matrix inputs() {
        return Matrix.wrap(horizon.inputs, horizon.steps, inputs).transpose();
    }

    /**
     * Returns the predicted state after each planned input, horizon × state channels. It is NaN from where a nonlinear
     * model runs away from its training data.
     */
    public Matrix states() {
        return prediction.get();
    }

    /** Returns how far each channel of the {@link #states()} goes beyond its soft bounds, or 0. */
    public double[] stateExcess() {
        Matrix states = states();
        Bounds bounds = horizon.limits.states();
        double[] excess = new double[states.columns()];
        Arrays.setAll(
                excess,
                channel -> Arrays.stream(states.column(channel))
                        .filter(Double::isFinite)
                        .map(value -> Math.abs(value - bounds.clamp(channel, value)))
                        .max()
                        .orElse(0));
        return excess;
    }

    @Override
    public String toString() {
        return "Plan(" + status + ", input " + Arrays.toString(input()) + ")";
    }
}
