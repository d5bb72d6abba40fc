package dev.koopman.api.model;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.util.Arrays;

/**
 * Watches a plant: it predicts each row from the measurements some rows before and the inputs since, and tells whether
 * the row falls outside the model's {@link PredictionInterval}. While the plant is as it was in calibration, each channel
 * does so in the share 1 − level of the rows. It never allocates, and belongs to one thread. The arrays that it returns
 * are its own: read them before the next row, and do not change them. Any derived input is zero, as in a forecast.
 *
 * <pre>{@code
 * Monitor monitor = model.monitor(10, 0.99);
 * if (monitor.observe(measured, input)) {
 *     alarms++;
 * }
 * }</pre>
 */
public final class Monitor {
    private final Structure model;
    private final Stepper stepper;
    private final int horizon;
    private final double[] halfWidths;

    /** The last rows, in a ring: those that start a prediction, those that it passes, and the one that it ends on. */
    private final double[][] rows;

    private final double[] window;
    private final double[] input;
    private final double[] predicted;
    private final double[] low;
    private final double[] high;
    private final boolean[] outside;
    private long seen;

    Monitor(KoopmanModel owner, int horizon, PredictionInterval interval) {
        Scoring.requireHorizon(horizon);
        interval.requireCalibrated(horizon);
        model = owner.structure();
        stepper = new Stepper(model, owner.rollout());
        this.horizon = horizon;
        int width = model.channels.stateWidth();
        halfWidths = new double[width];
        Arrays.setAll(halfWidths, place -> interval.halfWidth(horizon, place));
        rows = new double[model.startRows + horizon][model.channels.width()];
        window = new double[model.startRows * model.channels.width()];
        input = new double[model.channels.inputWidth()];
        predicted = new double[width];
        low = new double[width];
        high = new double[width];
        outside = new boolean[width];
        reset();
    }

    /** Takes the next row of a model without inputs, and returns whether any channel is outside its interval. */
    public boolean observe(double[] state) {
        return observe(state, Stepper.NO_INPUT);
    }

    /**
     * Takes the next row, as it was measured, and returns whether any channel is outside its interval. A value that is
     * not finite is a gap, after which the monitor starts again.
     */
    public boolean observe(double[] state, double[] inputs) {
        if (state.length != predicted.length || inputs.length != input.length) {
            throw new DataException("the row has " + Wording.count(state.length, "state value") + " and "
                    + Wording.count(inputs.length, "input") + ", and the model needs " + predicted.length + " and "
                    + input.length);
        }
        seen++;
        double[] row = back(0);
        System.arraycopy(state, 0, row, 0, state.length);
        System.arraycopy(inputs, 0, row, state.length, inputs.length);
        for (double value : row) {
            if (!Double.isFinite(value)) {
                reset();
            }
        }
        if (!isReady()) {
            return false;
        }
        predict();
        boolean any = false;
        for (int place = 0; place < state.length; place++) {
            low[place] = predicted[place] - halfWidths[place];
            high[place] = predicted[place] + halfWidths[place];
            outside[place] = !(Math.abs(state[place] - predicted[place]) <= halfWidths[place]);
            any |= outside[place];
        }
        return any;
    }

    /** Forgets the rows so far, as a gap or a new episode requires. */
    public void reset() {
        seen = 0;
        Arrays.fill(predicted, Double.NaN);
        Arrays.fill(low, Double.NaN);
        Arrays.fill(high, Double.NaN);
        Arrays.fill(outside, false);
    }

    /** Returns whether the last row had enough before it to be predicted. Until then, the arrays hold NaN. */
    public boolean isReady() {
        return seen >= rows.length;
    }

    /** Returns the prediction of the last row. */
    public double[] predicted() {
        return predicted;
    }

    /** Returns the lower bounds of the last row. */
    public double[] low() {
        return low;
    }

    /** Returns the upper bounds of the last row. */
    public double[] high() {
        return high;
    }

    /** Returns whether a channel of the last row or, for a complex state, a double of it is outside its interval. */
    public boolean isOutside(int place) {
        return outside[place];
    }

    private void predict() {
        int width = model.channels.width();
        int states = predicted.length;
        for (int lag = 0; lag < model.startRows; lag++) {
            System.arraycopy(back(horizon + lag), 0, window, lag * width, states);
            System.arraycopy(
                    back(horizon + lag - model.inputLead()), states, window, lag * width + states, input.length);
        }
        stepper.reset(window);
        for (int lag = horizon; lag > 0; lag--) {
            System.arraycopy(back(lag - model.inputLead()), states, input, 0, input.length);
            stepper.step(input);
        }
        System.arraycopy(stepper.state(), 0, predicted, 0, states);
    }

    private double[] back(int lag) {
        return rows[(int) ((seen - lag) % rows.length)];
    }
}
