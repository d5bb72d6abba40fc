package dev.koopman.control;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import java.util.function.Supplier;

/** Finds the inputs of least cost over the horizon, from the latest state of one loop. */
sealed interface Planner permits LinearPlanner, NonlinearPlanner {
    /**
     * Writes the inputs, step after step.
     *
     * @param reference the states wanted after each step, with the last row held; or no rows, for the target's
     * @param planned on entry a guess that is within the bounds
     * @throws NumericalException if the prediction overflows
     */
    void plan(double[][] reference, double[] planned);

    /** Returns the states that the latest plan predicts, horizon × channels. Later plans do not change them. */
    Supplier<Matrix> prediction(double[] planned);
}
