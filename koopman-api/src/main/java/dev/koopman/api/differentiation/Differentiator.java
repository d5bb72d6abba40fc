package dev.koopman.api.differentiation;

import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;

/** A method that estimates time derivatives from samples. */
public interface Differentiator extends Recipe {
    /** Makes the method that a spec such as {@code savitzky-golay(window=15)} names. */
    static Differentiator parse(String spec) {
        return Registry.current().create(DifferentiatorProvider.class, Spec.parse(spec));
    }

    /**
     * Differentiates each column of one episode.
     *
     * @param values real and finite, with a row for each sample
     * @param times a rising time for each row; evenly spaced unless the method declares {@link Capability#UNEVEN_TIMES}
     * @return the derivatives, in the shape of {@code values}
     */
    Matrix differentiate(Matrix values, double[] times);

    /** Returns the fewest rows that an episode must have. */
    default int leastRows() {
        return 2;
    }
}
