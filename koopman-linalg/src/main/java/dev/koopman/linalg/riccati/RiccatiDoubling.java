package dev.koopman.linalg.riccati;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.Optional;

/**
 * Solves P = Q + Aᴴ P A − Aᴴ P B (I + Bᴴ P B)⁻¹ Bᴴ P A by structure-preserving doubling (Anderson, 1978). Each step
 * doubles the horizon of which P is the least cost. It never inverts A, which is singular in every model with delays.
 */
public final class RiccatiDoubling {
    /** A horizon of 2⁶⁰ steps outlasts every mode that double precision can tell from the unit circle. */
    private static final int MAX_DOUBLINGS = 60;

    /** The norm of the closed loop's power at which it stops. The share of P that is still missing is its square. */
    private static final double NEGLIGIBLE = 1e-6;

    private RiccatiDoubling() {}

    /** Returns the stabilising P for a positive definite Q, or nothing if the closed loop's powers do not vanish. */
    public static Optional<Matrix> solve(LinearAlgebra algebra, Matrix a, Matrix b, Matrix q) {
        int size = a.rows();
        Matrix power = a;
        Matrix gramian = algebra.multiply(b, b.adjoint());
        Matrix cost = q;
        for (int k = 0; k < MAX_DOUBLINGS; k++) {
            Progress.checkInterrupt();
            Matrix coupling = Matrix.identity(size).plus(algebra.multiply(gramian, cost));
            if (!coupling.isFinite() || !power.isFinite()) {
                break;
            }
            if (power.norm() < NEGLIGIBLE) {
                return Optional.of(cost);
            }
            Matrix solved;
            try {
                solved = algebra.solve(coupling, power.beside(gramian));
            } catch (NumericalException singular) {
                break;
            }
            Matrix closed = solved.columnRange(0, size);
            Matrix reached = algebra.multiply(power, solved.columnRange(size, 2 * size));
            cost = hermitian(cost.plus(algebra.multiply(algebra.multiplyAdjoint(power, cost), closed)));
            gramian = hermitian(gramian.plus(algebra.multiply(reached, power.adjoint())));
            power = algebra.multiply(power, closed);
        }
        return Optional.empty();
    }

    /** Returns the gain K = (I + Bᴴ P B)⁻¹ Bᴴ P A, whose closed loop is A − B K. */
    public static Matrix gain(LinearAlgebra algebra, Matrix a, Matrix b, Matrix p) {
        Matrix weighted = algebra.multiplyAdjoint(b, p);
        return algebra.solve(
                Matrix.identity(b.columns()).plus(algebra.multiply(weighted, b)), algebra.multiply(weighted, a));
    }

    private static Matrix hermitian(Matrix matrix) {
        return matrix.plus(matrix.adjoint()).times(0.5);
    }
}
