package dev.koopman.control;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Stepper;

/** The measurements and inputs of one control loop, as far back as the model's delays reach. One thread's. */
final class MeasuredWindow {
    /** The input since the latest measurement. The controller writes it. */
    final double[] lastInput;

    private final Plant plant;
    private final RestPoint rest;
    private final Stepper stepper;
    private final double[] deviation;
    private boolean started;

    /** Starts as if the system had stayed at its first measurement, under the input that holds the set point. */
    MeasuredWindow(Plant plant, RestPoint rest) {
        this.plant = plant;
        this.rest = rest;
        stepper = plant.model.withRollout(Rollout.LIFTED).stepper(plant.heldWindow(rest.state, rest.input));
        lastInput = rest.input.clone();
        deviation = new double[plant.size];
    }

    /** Starts after measured rows, of which the last one's input acts until the first measurement. */
    MeasuredWindow(Plant plant, RestPoint rest, Trajectory past) {
        this(plant, rest);
        int needed = Math.max(1, plant.model.startRows() - 1);
        if (past.rows() < needed) {
            throw new DataException(
                    "the past has " + Wording.count(past.rows(), "row") + ", and the controller needs " + needed);
        }
        Trajectory rows = Trajectories.from(plant.model.match(past.rowRange(past.rows() - needed, past.rows())))
                .episodes()
                .get(0);
        for (int row = 0; row < needed; row++) {
            observe(rows.state(row));
            applied(rows.inputs().row(row));
        }
    }

    /** Takes the next measurement, and returns z − z* in an array that it reuses. */
    double[] observe(double[] state) {
        Vectors.require(state, plant.states, "the measured state");
        if (!started) {
            stepper.reset(plant.heldWindow(state, lastInput));
            started = true;
        } else {
            if (plant.model.startRows() > 1) {
                stepper.step(lastInput);
            }
            stepper.observe(state);
        }
        double[] lifted = stepper.lifted();
        for (int j = 0; j < deviation.length; j++) {
            deviation[j] = lifted[j] - rest.lifted[j];
            if (!Double.isFinite(deviation[j])) {
                throw new NumericalException("the feature "
                        + plant.model.lifting().features().get(j).name() + " is not finite at the measured state");
            }
        }
        return deviation;
    }

    /** Returns z at the latest measurement. */
    double[] lifted() {
        return stepper.lifted();
    }

    void applied(double[] input) {
        Vectors.require(input, plant.inputs, "the applied input");
        System.arraycopy(input, 0, lastInput, 0, input.length);
    }
}
