package dev.koopman.control;

import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state that a Kalman filter estimates, and its step. For a linear or bilinear model it is z. For a nonlinear one it is
 * the s of its {@link PlantStateSpace}, whose step is linearised at each estimate: the extended filter. One thread's.
 */
final class FilterModel {
    /** The state channels are C · state + c. */
    final Matrix c;

    final Matrix offset;

    private final Plant plant;
    private final @Nullable PlantStateSpace space;
    private Dynamics law;

    /** The next mean, and the derivative of the step. */
    record Step(Matrix next, Matrix jacobian) {}

    FilterModel(Plant plant) {
        this.plant = plant;
        space = plant.isNonlinear() ? plant.stateSpace() : null;
        c = space == null ? plant.readout.matrix() : space.padded(space.readout.matrix());
        offset = (space == null ? plant.readout : space.readout).offset();
        law = plant.around(new double[plant.inputs.size()]);
    }

    /** Returns the state that a window of rows gives. */
    double[] encode(double[] window) {
        return isWindow() ? window.clone() : plant.model.lifting().lift(window);
    }

    /** Returns the features z of a state. */
    double[] lifted(double[] state) {
        return isWindow() ? plant.model.lifting().lift(state) : state.clone();
    }

    /** Returns rows of noise on z′ as noise on the state. */
    Matrix fromFeatures(Matrix rows) {
        return space != null && isWindow()
                ? space.padded(plant.readout.times(rows.transpose()).transpose())
                : rows;
    }

    Step step(double[] mean, double[] input) {
        if (space != null) {
            double[] next = new double[mean.length];
            space.step(mean, input, next);
            return new Step(
                    Matrix.columnOf(next), space.derivatives(mean, input).columnRange(0, mean.length));
        }
        if (plant.isBilinear()) {
            law = plant.around(input);
        }
        return new Step(law.a().times(Matrix.columnOf(mean)).plus(law.b().times(Matrix.columnOf(input))), law.a());
    }

    boolean isWindow() {
        return space instanceof WindowSpace;
    }

    /**
     * Returns a root of the state's covariance, from moving each value of a window by its deviation to either side.
     *
     * @param deviations for each value of the window
     */
    Matrix spread(double[] window, double[] deviations) {
        Evaluator encoder = isWindow() ? Vectors::copy : plant.model.lifting().evaluator();
        double[] mean = encode(window);
        double[] moved = window.clone();
        List<double[]> rows = new ArrayList<>(List.<double[]>of(new double[mean.length]));
        for (int index = 0; index < window.length; index++) {
            for (int sign = -1; sign <= 1 && deviations[index] > 0; sign += 2) {
                double[] change = new double[mean.length];
                moved[index] = window[index] + sign * deviations[index];
                encoder.lift(moved, change);
                Vectors.addMultiple(-1, mean, change);
                rows.add(change);
            }
            moved[index] = window[index];
        }
        return Matrix.of(rows.toArray(double[][]::new)).times(Math.sqrt(0.5));
    }
}
