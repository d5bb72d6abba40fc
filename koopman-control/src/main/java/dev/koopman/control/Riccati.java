package dev.koopman.control;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.linalg.riccati.RiccatiDoubling;
import java.util.Optional;

/**
 * The largest solution of P = Q + Aᵀ P A − Aᵀ P B (I + Bᵀ P B)⁻¹ Bᵀ P A.
 *
 * <p>{@link RiccatiDoubling} gives a stabilising gain for a Q made definite, and Newton's method (Hewer,
 * 1971) takes it to the solution for Q itself, also where Q does not see a growing mode.
 */
final class Riccati {
    /** Squarings, and Newton steps at their slowest, gain a bit each, and a double has 53. */
    private static final int MAX_STEPS = 60;

    /** The defect may rise for a few steps before it falls further, so only this many without a new least are a stall. */
    private static final int PATIENCE = 5;

    private Riccati() {}

    /** Returns P, or nothing if no stabilising gain was found. */
    static Optional<Matrix> solve(Matrix a, Matrix b, Matrix q) {
        double shift = 1e-6 * (q.norm() > 0 ? q.norm() : 1);
        Matrix definite = q.plus(Matrix.identity(a.rows()).times(shift));
        // Where the inputs cost next to nothing, I + B Bᵀ P loses its I. Newton needs only some gain that stabilises.
        LinearAlgebra algebra = LinearAlgebra.standard();
        return RiccatiDoubling.solve(algebra, a, b, definite)
                .or(() ->
                        RiccatiDoubling.solve(algebra, a, b, definite.times(1 / definite.norm() / b.norm() / b.norm())))
                .flatMap(start -> newton(a, b, q, start));
    }

    /** Returns K = (I + Bᵀ P B)⁻¹ Bᵀ P A. */
    static Matrix gain(Matrix a, Matrix b, Matrix p) {
        return RiccatiDoubling.gain(LinearAlgebra.standard(), a, b, p);
    }

    /** Returns the right side of the equation less its left, in the form that an error in K changes least. */
    static Matrix defect(Matrix a, Matrix b, Matrix q, Matrix p) {
        Matrix gain = gain(a, b, p);
        Matrix closed = a.minus(b.times(gain));
        return q.plus(gain.transpose().times(gain))
                .plus(closed.transpose().times(p).times(closed))
                .minus(p);
    }

    /** Returns X = F + Lᵀ X M as the sum of its series, by Smith's squaring, or nothing if that diverges. */
    static Optional<Matrix> series(Matrix f, Matrix l, Matrix m) {
        Matrix sum = f;
        Matrix left = l;
        Matrix right = m;
        for (int k = 0; k < MAX_STEPS && sum.isFinite(); k++) {
            Progress.checkInterrupt();
            if (left.norm() * right.norm() < 1e-16) {
                return Optional.of(sum);
            }
            sum = sum.plus(left.transpose().times(sum).times(right));
            boolean same = left.equals(right);
            left = left.times(left);
            right = same ? left : right.times(right);
        }
        return Optional.empty();
    }

    /** Each step sums the series of its closed loop, and so proves that loop stable. */
    private static Optional<Matrix> newton(Matrix a, Matrix b, Matrix q, Matrix start) {
        Optional<Matrix> best = Optional.empty();
        double least = Double.POSITIVE_INFINITY;
        int idle = 0;
        Matrix p = start;
        for (int step = 0; step < MAX_STEPS; step++) {
            Matrix defect = defect(a, b, q, p);
            Matrix closed = a.minus(b.times(gain(a, b, p)));
            Optional<Matrix> change = series(defect, closed, closed);
            if (change.isEmpty()) {
                break;
            }
            double size = defect.norm();
            idle = size < least || size > 1e-8 * p.norm() ? 0 : idle + 1;
            if (size < least) {
                least = size;
                best = Optional.of(p);
            }
            if (idle == PATIENCE || size <= 1e-15 * p.norm()) {
                break;
            }
            p = Symmetric.part(p.plus(change.get()));
        }
        return best;
    }
}
