package dev.koopman.api.lifting;

import java.util.Arrays;
import java.util.Optional;

/**
 * Computes a lifting's features. It owns its scratch space, so one thread uses it at a time, and it never changes what
 * it reads. Only {@link #lift} must be written.
 *
 * <p>A <i>window</i> is the present row and the earlier ones, newest first: the value at a
 * {@linkplain dev.koopman.api.data.Channels place}
 * {@code lag} rows ago is {@code window[lag * channels.width() + place]}. So the present state is at its start. It may
 * be longer than needed. The present row's inputs must not be read, and may be absent where there is no history.
 */
@FunctionalInterface
public interface Evaluator {
    /** Writes the features of one window to {@code lifted}: for complex data, real parts and then imaginary parts. */
    void lift(double[] window, double[] lifted);

    /**
     * Writes the features of a tile's rows to {@code lifted[feature][row]}. Override it where loops over whole columns
     * are faster. Rows whose window spans two episodes are lifted too, and then thrown away.
     */
    default void liftTile(Tile tile, double[][] lifted) {
        tile.liftRowByRow(this, lifted);
    }

    /**
     * Adds Jᵀ · {@code cotangent} to {@code gradient}, where J is the Jacobian of the features with respect to the
     * window. The default uses central differences.
     *
     * @param cotangent one value for each double of the features
     * @param gradient as long as the window
     */
    default void pullBack(double[] window, double[] cotangent, double[] gradient) {
        double[] moved = window.clone();
        double[] above = new double[cotangent.length];
        double[] below = new double[cotangent.length];
        double typical = Arrays.stream(window).map(Math::abs).average().orElse(0);
        for (int place = 0; place < window.length; place++) {
            // The cube root of the rounding error balances it against the truncation error.
            double step = 6e-6 * Math.max(Math.abs(window[place]), typical > 0 ? 1e-2 * typical : 1);
            moved[place] = window[place] + step;
            lift(moved, above);
            moved[place] = window[place] - step;
            lift(moved, below);
            moved[place] = window[place];
            for (int j = 0; j < cotangent.length; j++) {
                gradient[place] += cotangent[j] * (above[j] - below[j]) / (2 * step);
            }
        }
    }

    /**
     * Returns the features of a real window as a formula, which lets a model be exported as C. By default there is none.
     * A lifting whose features are all copies and constants is never asked.
     */
    default Optional<Formula> formula(Formula window) {
        return Optional.empty();
    }
}
