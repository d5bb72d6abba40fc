package dev.koopman.regression.stable;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.linalg.riccati.RiccatiDoubling;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The operators G + D E, which act on rows, as functions of a change D. The gain Σₖ ‖E (G + D E)ᵏ C‖² is finite exactly
 * where they are stable, so its logarithm is a smooth barrier (Vanbiervliet et al., 2009).
 *
 * @param operator G
 * @param entry E, a row for each fitted feature: how its errors enter
 * @param exit C, a column for each: how it is read
 */
record StabilityBarrier(Matrix operator, Matrix entry, Matrix exit, LinearAlgebra algebra) {
    /** Each doubling squares the operator, so these reach a power of 10¹². */
    private static final int MAX_DOUBLINGS = 40;

    /** The norm of a power whose square, the share of the sum that is still missing, does not matter. */
    private static final double NEGLIGIBLE = 1e-4;

    /** The norm of a power that is taken to grow for ever, well before its square overflows. */
    private static final double DIVERGED = 1e30;

    /** The value of ‖D‖² + weight · log gain at a change, and its gradient. */
    record BarrierValue(double value, Matrix gradient) {}

    /** Returns the barrier in which each fitted feature's change is measured in units of its error. */
    StabilityBarrier withErrors(double[] errors) {
        return new StabilityBarrier(operator, entry.scaleRows(errors), exit, algebra);
    }

    /** Returns the value at a change, or nothing where the operator is not stable. */
    Optional<BarrierValue> evaluate(Matrix change, double weight) {
        Matrix changed = operator.plus(algebra.multiply(change, entry));
        return powers(changed).map(powers -> {
            Matrix controllability = algebra.multiplyAdjoint(entry, entry);
            Matrix observability = algebra.multiply(exit, exit.adjoint());
            for (Matrix power : powers) {
                Matrix adjoint = power.adjoint();
                controllability =
                        controllability.plus(algebra.multiply(adjoint, algebra.multiply(controllability, power)));
                observability = observability.plus(algebra.multiply(power, algebra.multiply(observability, adjoint)));
            }
            double gain = MatrixOperations.inner(exit, algebra.multiply(controllability, exit));
            Matrix gradient = algebra.multiply(
                    controllability, algebra.multiply(changed, algebra.multiply(observability, entry.adjoint())));
            return new BarrierValue(
                    MatrixOperations.inner(change, change) + weight * Math.log(gain),
                    change.plus(gradient.times(weight / gain)).times(2));
        });
    }

    /**
     * Returns a change that stabilises: the gain of the linear-quadratic regulator whose state costs this little
     * (Jongeneel, Sutter and Kuhn, 2023). It mirrors the unstable eigenvalues in the unit circle, and all but keeps the
     * others.
     */
    Optional<Matrix> mirroring(double stateCost) {
        Matrix a = operator.adjoint();
        Matrix b = entry.adjoint().times(1 / entry.norm());
        try {
            return RiccatiDoubling.solve(
                            algebra, a, b, Matrix.identity(a.rows()).times(stateCost))
                    .map(p -> RiccatiDoubling.gain(algebra, a, b, p).adjoint().times(-1 / entry.norm()));
        } catch (NumericalException singular) {
            return Optional.empty();
        }
    }

    /** Returns G, G², G⁴, … until they vanish, or nothing if they do not. */
    private Optional<List<Matrix>> powers(Matrix first) {
        List<Matrix> powers = new ArrayList<>();
        Matrix power = first;
        while (powers.size() < MAX_DOUBLINGS && power.norm() < DIVERGED) {
            if (power.norm() < NEGLIGIBLE) {
                return Optional.of(powers);
            }
            powers.add(power);
            power = algebra.multiply(power, power);
        }
        return Optional.empty();
    }
}
