package dev.koopman.api.system;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Known dynamics, from which an {@link Experiment} generates data. An implementation writes {@link #channels()} and
 * {@link #flow}; everything else has a default.
 */
public interface DynamicalSystem extends Recipe {
    /** Makes the system that a spec such as {@code lorenz(rho=28)} names. */
    static DynamicalSystem parse(String spec) {
        return Registry.current().create(SystemProvider.class, Spec.parse(spec));
    }

    /** Returns what is measured, and the inputs that the system takes. */
    Channels channels();

    /**
     * Returns the way to advance one episode.
     *
     * @param timeStep the time from one row to the next, above 0. A discrete map takes one step whatever it is
     * @param random the episode's own seeded source, for a system that is itself random
     */
    Flow flow(double timeStep, RandomGenerator random);

    /**
     * Returns the doubles in a state, and so in a start. They are those measured, unless the flow
     * {@linkplain Flow#measure measures} something else. A complex state is its real parts, then its imaginary parts.
     */
    default int stateSize() {
        return channels().stateWidth();
    }

    /** Returns the time step of an experiment that gives none. */
    default double defaultTimeStep() {
        return 0.01;
    }

    /** Returns the steps in each episode of an experiment that gives no number. */
    default int defaultSteps() {
        return 1000;
    }

    /** Draws a typical start. By default each value is uniform in [−1, 1). */
    default double[] randomStart(RandomGenerator random) {
        return random.doubles(stateSize(), -1, 1).toArray();
    }

    /** Returns the start that the system is known by, if it has one. It begins an experiment that chooses no starts. */
    default Optional<double[]> standardStart() {
        return Optional.empty();
    }

    /**
     * Returns the exact Koopman eigenvalues, as rates, of the smallest invariant subspace that holds the state. The list
     * is empty where they are not known, and for a discrete map.
     */
    default List<Complex> continuousEigenvalues() {
        return List.of();
    }

    /** Returns the exact Koopman eigenvalues of one time step, by falling modulus, or none where they are not known. */
    default List<Complex> eigenvalues(double timeStep) {
        return continuousEigenvalues().stream()
                .map(rate -> rate.times(timeStep).exp())
                .toList();
    }

    /** Returns {@code steps + 1} rows from a start, a time step apart, with any input at zero. */
    default Trajectory simulate(double[] start, double timeStep, int steps) {
        return Experiment.of(this)
                .withStarts(start)
                .withTimeStep(timeStep)
                .withSteps(steps)
                .run()
                .episodes()
                .get(0);
    }
}
