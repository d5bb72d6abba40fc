package dev.koopman.api.system;

import dev.koopman.api.error.NumericalException;

/** Advances one episode of a {@link DynamicalSystem} by a fixed time step. It belongs to one thread. */
@FunctionalInterface
public interface Flow {
    /**
     * Replaces a state by the one a time step later.
     *
     * @param state {@link DynamicalSystem#stateSize()} values
     * @param input the inputs, held over the step; zeros where the experiment has no signal. Not to be changed
     * @throws NumericalException if the solution cannot be followed; the experiment adds the episode and the time
     */
    void advance(double[] state, double[] input);

    /** Writes what is measured of a state, as the state's part of a row. By default that is the state itself. */
    default void measure(double[] state, double[] measured) {
        System.arraycopy(state, 0, measured, 0, measured.length);
    }
}
