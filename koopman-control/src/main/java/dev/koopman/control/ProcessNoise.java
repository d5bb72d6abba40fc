package dev.koopman.control;

import dev.koopman.api.data.Table;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The noise that one filter adds at each step. Where neither the user nor the model gives it, it is an error of the state
 * whose size is learned: it grows while the innovations are larger than the filter expects, and shrinks while they are
 * smaller. One thread's.
 */
final class ProcessNoise {
    /** The first size of a learned noise, as a share of each channel's training range: the error of a fair model. */
    private static final double FIRST_SHARE = 0.01;

    /** The change of the deviation's logarithm for an innovation of twice the expected square. It settles in about 100 steps. */
    private static final double LEARNING_RATE = 0.02;

    /** An innovation counts as at most this many times the expected square, so that an outlier changes little. */
    private static final double MAX_SURPRISE = 16;

    /** The limits on the learned size against the first. Above, the noise is the whole range; below, it recovers too slowly. */
    private static final double MIN_FACTOR = 1e-4;

    private static final double MAX_FACTOR = 1 / FIRST_SHARE;

    private final Matrix root;
    private final boolean learned;
    private double factor = 1;

    private ProcessNoise(Matrix root, boolean learned) {
        this.root = root;
        this.learned = learned;
    }

    /**
     * Takes the root that the user gave, or else the model's table, or else starts to learn.
     *
     * @param window rows near those that the filter will see
     * @throws SpecException if the model was not fitted to data, so that nothing gives a size
     */
    static ProcessNoise of(Plant plant, FilterModel model, @Nullable Matrix given, double[] window) {
        Optional<Matrix> known = Optional.ofNullable(given)
                .or(() -> plant.table(Table.RESIDUAL_COVARIANCE)
                        .map(table -> rootOf(plant, table, "the model's " + Table.RESIDUAL_COVARIANCE)));
        if (known.isPresent()) {
            return new ProcessNoise(model.fromFeatures(known.get()), false);
        }
        if (plant.range.isEmpty()) {
            throw new SpecException("the model has no table " + Table.RESIDUAL_COVARIANCE
                    + " to take the process noise from: give one with withProcessNoise(…)");
        }
        // Earlier rows are only moved along, so their errors are the present row's. A hidden state depends on them all.
        int channels = plant.states.size();
        int width = channels + plant.inputs.size();
        double[] deviations = new double[window.length];
        Arrays.setAll(
                deviations,
                index -> index % width < channels && (index < width || plant.hasHiddenState())
                        ? FIRST_SHARE * plant.width(index % width)
                        : 0);
        return new ProcessNoise(Symmetric.compress(model.spread(window, deviations)), true);
    }

    /** Returns W with Wᵀ W = a covariance of the features. */
    static Matrix rootOf(Plant plant, Matrix covariance, String what) {
        if (covariance.rows() != plant.size) {
            throw new SpecException(
                    what + " is " + covariance.shape() + ", and the model has " + Wording.count(plant.size, "feature"));
        }
        return Symmetric.root(covariance, what);
    }

    /** Returns W with Wᵀ W = the present covariance. */
    Matrix root() {
        return learned ? root.times(factor) : root;
    }

    /** Takes the mean of a row's squared innovations, each over its expected square. */
    void learn(double surprise) {
        double changed = factor * Math.exp(LEARNING_RATE * (Math.min(surprise, MAX_SURPRISE) - 1));
        factor = Math.max(MIN_FACTOR, Math.min(MAX_FACTOR, changed));
    }
}
