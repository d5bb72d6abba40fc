package dev.koopman.control;

import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Matrix;

/** Runs an {@link Lqr} in one loop without allocating, and keeps the rows that delays need. It belongs to one thread. */
public final class LqrController {
    private final double[][] gainColumns;
    private final RestPoint rest;
    private final MeasuredWindow history;
    private final double[] input;

    LqrController(Matrix gain, RestPoint rest, MeasuredWindow history) {
        this.rest = rest;
        this.history = history;
        gainColumns = gain.transpose().toArray();
        input = new double[rest.input.length];
    }

    /**
     * Takes the measurement of each time step, with a value for each state channel, and returns the input to hold until
     * the next. The array is reused.
     *
     * @throws DataException if a value is missing; the controller is then unchanged
     */
    public double[] step(double... state) {
        double[] deviation = history.observe(state);
        System.arraycopy(rest.input, 0, input, 0, input.length);
        Vectors.addProduct(-1, gainColumns, deviation, input);
        history.applied(input);
        return input;
    }

    /** Records the input that really acted since the last measurement, where it was not the one returned. */
    public void applied(double... actual) {
        history.applied(actual);
    }
}
