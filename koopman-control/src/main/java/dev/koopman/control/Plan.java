package dev.koopman.control;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;

/** What one step of an {@link MpcController} decided. Whatever its status, every input is within its bounds. Immutable. */
public final class Plan {
    /** How a solve ended. */
    public enum Status {
        /** The plan is the optimum. A state may be beyond its soft bounds: see {@link Plan#stateExcess()}. */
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
    private final Matrix b;
    private final double[] deviation;
    private final double[] inputs;
    private final Status status;
    private final int iterations;

    /** Takes over z − z*, and the inputs step after step. */
    Plan(Horizon horizon, Matrix b, double[] deviation, double[] inputs, Status status, int iterations) {
        this.horizon = horizon;
        this.b = b;
        this.deviation = deviation;
        this.inputs = inputs;
        this.status = status;
        this.iterations = iterations;
    }

    /** Returns the input to apply now, with a value for each input channel. */
    public double[] input() {
        return Arrays.copyOf(inputs, b.columns());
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
        return Matrix.wrap(b.columns(), horizon.steps, inputs).transpose();
    }

    /** Returns the predicted state after each planned input, horizon × state channels. Each call simulates the model. */
    public Matrix states() {
        RestPoint rest = horizon.rest;
        Matrix planned = inputs().transpose();
        Matrix z = Matrix.columnOf(deviation);
        double[][] states = new double[horizon.steps][];
        for (int step = 0; step < states.length; step++) {
            Matrix input = planned.columnRange(step, step + 1).minus(Matrix.columnOf(rest.input));
            z = horizon.law.a().times(z).plus(b.times(input));
            states[step] = horizon.plant
                    .readout
                    .times(z)
                    .plus(Matrix.columnOf(rest.state))
                    .column(0);
        }
        return Matrix.of(states);
    }

    /** Returns how far each channel of the {@link #states()} goes beyond its soft bounds, or 0. */
    public double[] stateExcess() {
        Matrix states = states();
        Bounds bounds = horizon.limits.states();
        double[] excess = new double[states.columns()];
        Arrays.setAll(
                excess,
                channel -> Arrays.stream(states.column(channel))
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
