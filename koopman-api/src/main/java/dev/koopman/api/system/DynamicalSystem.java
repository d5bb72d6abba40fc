package dev.koopman.api.system;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;

/** Known dynamics, from which data can be generated. */
public interface DynamicalSystem extends Recipe {
    /** Makes the system that a spec such as {@code lorenz(rho=28)} names. */
    static DynamicalSystem parse(String spec) {
        return Registry.current().create(SystemProvider.class, Spec.parse(spec));
    }

    /** Returns what is measured, and the inputs. */
    Channels channels();

    /** Returns {@code steps + 1} rows from a start, a time step apart, with any input at zero. */
    Trajectory simulate(double[] start, double timeStep, int steps);
}
