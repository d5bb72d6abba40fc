package dev.koopman.api.differentiation;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.OptionalInt;

/**
 * A method that estimates time derivatives from samples. An implementation writes {@link #estimate}. Callers use
 * {@code differentiate}, which checks the data and the result, and takes complex data one plane at a time.
 */
public interface Differentiator extends Recipe {
    /** Makes the method that a spec such as {@code savitzky-golay(window=15)} names. */
    static Differentiator parse(String spec) {
        return Registry.current().create(DifferentiatorProvider.class, Spec.parse(spec));
    }

    /**
     * Estimates the derivative of each column of one episode or {@link Stretch}, from data that has been checked.
     *
     * @param values real and finite, with a row for each sample and at least {@link #leastRows()} of them
     * @param times a rising time for each row. Those of even data are exactly 0, step, 2 · step, …; uneven ones come
     *     only to a method that declares {@link Capability#UNEVEN_TIMES}
     * @return the derivatives, real and finite, in the shape of {@code values}
     */
    Matrix estimate(Matrix values, double[] times);

    /** Returns the fewest rows that an episode must have. */
    default int leastRows() {
        return 2;
    }

    /**
     * Returns how many rows away a sample can still change a derivative, at an episode's ends too. A method that says so
     * gets a long episode in {@linkplain Stretch stretches}, in bounded memory. The default is that any sample can.
     */
    default OptionalInt reach() {
        return OptionalInt.empty();
    }

    /** Returns the method's doubts about data that {@link #estimate} is given. They become the result's warnings. */
    default List<Warning> review(Matrix values, double[] times) {
        return List.of();
    }

    /**
     * Differentiates the state of one episode. Names, label, inputs, times and weights stay as they are.
     *
     * @throws DataException if the episode is too short, holds a value that is not finite, or has uneven times that
     *     the method cannot take
     * @throws NumericalException if the method gives no usable result
     */
    default Trajectory differentiate(Trajectory episode) {
        return Derivatives.of(this, episode, 0);
    }

    /**
     * Differentiates every episode of a source, as the result is read, one {@link Stretch} at a time. Episodes
     * that are too short are left out, with a warning on the result once it has been read; if all are, reading fails.
     *
     * @throws DataException if the source has uneven times that the method cannot take, or holds snapshot pairs
     */
    default DataSource differentiate(DataSource source) {
        return new Derivatives(this, source);
    }

    /** Differentiates each column of a real or complex matrix that has a row for each of these rising times. */
    default Matrix differentiate(Matrix values, double[] times) {
        return differentiate(Trajectory.of(values).withTimes(times)).states();
    }

    /** Differentiates each column of a real or complex matrix whose rows are a time step apart. */
    default Matrix differentiate(Matrix values, double timeStep) {
        return differentiate(Trajectory.of(values).withTimeStep(timeStep)).states();
    }
}
