package dev.koopman.control;

import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Matrix;
import java.util.List;

/** Runs an {@link Lqr} in one loop without allocating, and keeps the rows that delays need. It belongs to one thread. */
public final class LqrController {
    private final double[][] gainColumns;
    private final RestPoint rest;
    private final MeasuredWindow window;
    private final List<String> channels;
    private final double[] deviation;
    private final double[] input;

    LqrController(List<String> channels, Matrix gain, RestPoint rest, MeasuredWindow window) {
        this.channels = channels;
        this.rest = rest;
        this.window = window;
        gainColumns = gain.transpose().toArray();
        deviation = new double[rest.lifted.length];
        input = new double[rest.input.length];
    }

    /**
     * Takes the measurement of each time step, with a value for each state channel, and returns the input to hold until
     * the next. The array is reused.
     *
     * @throws DataException if a value is missing; the controller is then unchanged
     */
    public double[] step(double... state) {
        Vectors.require(state, channels, "the measured state");
        window.observe(state);
        Vectors.copy(window.lifted, deviation);
        Vectors.addMultiple(-1, rest.lifted, deviation);
        System.arraycopy(rest.input, 0, input, 0, input.length);
        Vectors.addProduct(-1, gainColumns, deviation, input);
        window.applied(input);
        return input;
    }

    /** Records the input that really acted since the last measurement, where it was not the one returned. */
    public void applied(double... actual) {
        window.applied(actual);
    }
}
