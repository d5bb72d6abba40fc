package dev.koopman.control;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.lifting.Evaluator;

/** The measurements and inputs of one control loop, as far back as the model's delays reach. One thread's. */
final class MeasuredWindow {
    /** The input since the latest measurement. The controller writes it. */
    final double[] lastInput;

    /** The {@linkplain Evaluator window} at the latest measurement, and its features. */
    final double[] rows;

    final double[] lifted;

    private final Plant plant;
    private final Evaluator lifting;
    private final double[] earlierRows;
    private boolean started;
    private boolean startedEarlier;

    /** Starts as if the system had stayed at its first measurement, under this input. */
    MeasuredWindow(Plant plant, double[] input) {
        this.plant = plant;
        lifting = plant.model.lifting().evaluator();
        lastInput = input.clone();
        rows = plant.heldWindow(new double[plant.states.size()], input);
        earlierRows = rows.clone();
        lifted = new double[plant.size];
    }

    /** Starts after measured rows, of which the last one's input acts until the first measurement. */
    MeasuredWindow(Plant plant, Trajectory past) {
        this(plant, new double[plant.inputs.size()]);
        int needed = Math.max(1, plant.model.startRows() - 1);
        Vectors.copy(plant.lastWindow(past, needed, "the controller"), rows);
        System.arraycopy(rows, plant.states.size(), lastInput, 0, lastInput.length);
        started = true;
    }

    /** Returns whether it holds any measurement. */
    boolean isStarted() {
        return started;
    }

    /**
     * Takes the next measurement.
     *
     * @throws NumericalException if its features are not finite; the measurement is then forgotten
     */
    void observe(double[] state) {
        Vectors.copy(rows, earlierRows);
        startedEarlier = started;
        if (started) {
            int width = state.length + lastInput.length;
            System.arraycopy(lastInput, 0, rows, state.length, lastInput.length);
            System.arraycopy(rows, 0, rows, width, rows.length - width);
            System.arraycopy(state, 0, rows, 0, state.length);
        } else {
            Plant.hold(state, lastInput, rows);
            started = true;
        }
        lifting.lift(rows, lifted);
        for (int j = 0; j < lifted.length; j++) {
            if (!Double.isFinite(lifted[j])) {
                forgetLatest();
                throw new NumericalException("the feature "
                        + plant.model.lifting().features().get(j).name() + " is not finite at the measured state");
            }
        }
    }

    /** Takes back the latest measurement. The features are left as they are until the next. */
    void forgetLatest() {
        Vectors.copy(earlierRows, rows);
        started = startedEarlier;
    }

    void applied(double[] input) {
        Vectors.require(input, plant.inputs, "the applied input");
        Vectors.copy(input, lastInput);
    }
}
