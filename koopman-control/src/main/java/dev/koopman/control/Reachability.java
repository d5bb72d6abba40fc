package dev.koopman.control;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Eigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Orthonormal coordinates that set apart the modes that neither decay nor feel any input, by the test of Hautus (1969):
 * wᴴ [A − λ I, B] = 0. Modes that decay need no input, so their reachability, which rounding blurs, is never decided.
 *
 * @param steered a basis in which the model can be stabilised; it is invariant under A, and holds the columns of B
 * @param persistent a basis of the rest
 */
record Reachability(Matrix steered, Matrix persistent) {
    /** An eigenvalue this near to the unit circle counts as on it. */
    private static final double MARGIN = 1e-6;

    /** How far rounding may split a repeated eigenvalue. */
    private static final double CLUSTER = 1e-4;

    /**
     * Takes a balanced model.
     *
     * @param radius the modulus at which a mode stops decaying: 1, or more under a discount
     * @throws NumericalException if a mode grows and no input reaches it
     */
    static Reachability of(Matrix a, Matrix b, double radius) {
        LinearAlgebra algebra = LinearAlgebra.standard();
        Matrix directions = directions(a, b);
        Matrix steered = Matrix.identity(a.rows());
        Matrix persistent = Matrix.zeros(a.rows(), 0);
        while (steered.columns() > 0) {
            Optional<Matrix> found = unreached(
                    steered.transpose().times(a).times(steered),
                    steered.transpose().times(directions),
                    radius);
            if (found.isEmpty()) {
                break;
            }
            int count = found.get().columns();
            Matrix turned = steered.times(algebra.qr(found.get().beside(Matrix.identity(steered.columns())))
                    .q());
            persistent = persistent.beside(turned.columnRange(0, count));
            steered = turned.columnRange(count, turned.columns());
        }
        return new Reachability(steered, persistent);
    }

    /** Returns the refusal of a model whose Riccati equation has no usable solution. */
    static NumericalException tooWeak(Matrix a, Matrix b, double radius) {
        Eigen eigen = LinearAlgebra.standard().eigen(a);
        double[] reach = directions(a, b).transpose().times(eigen.left()).columnNorms();
        return IntStream.range(0, reach.length)
                .filter(j -> eigen.values().get(j).abs() > radius - MARGIN)
                .boxed()
                .min(Comparator.comparingDouble(j -> reach[j]))
                .map(j -> refusal(eigen.values().get(j), "does not decay, and the inputs reach it too weakly"))
                .orElseGet(() -> new NumericalException("the model is too badly conditioned for its Riccati equation "
                        + "to be solved: try a ridge, or fewer features"));
    }

    /** Returns B with unit columns, so that an input's unit decides nothing. A column of rounding errors stays small. */
    private static Matrix directions(Matrix a, Matrix b) {
        return b.scaleColumns(Arrays.stream(b.columnNorms())
                .map(norm -> norm > 1e-14 * a.norm() ? 1 / norm : 1)
                .toArray());
    }

    /** Returns the real span of one such w, if there is any. */
    private static Optional<Matrix> unreached(Matrix a, Matrix b, double radius) {
        LinearAlgebra algebra = LinearAlgebra.standard();
        Eigen eigen = algebra.eigen(a);
        List<Complex> values = eigen.values();
        double[] reach = b.transpose().times(eigen.left()).columnNorms();
        for (int j = 0; j < values.size(); j++) {
            Complex computed = values.get(j);
            List<Complex> cluster = values.stream()
                    .filter(other -> other.minus(computed).abs() < CLUSTER)
                    .toList();
            if (computed.imag() < 0
                    || computed.abs() < radius - MARGIN
                    || (cluster.size() == 1 && reach[j] > CLUSTER)) {
                continue;
            }
            // The mean of a split eigenvalue is accurate where its members are not. The constant's is exactly 1.
            Complex mean = cluster.stream().reduce(Complex.ZERO, Complex::plus).times(1.0 / cluster.size());
            List<Complex> trials = computed.minus(Complex.ONE).abs() < CLUSTER
                    ? List.of(Complex.ONE, mean, computed)
                    : List.of(mean, computed);
            for (Complex value : trials.stream().distinct().toList()) {
                Progress.checkInterrupt();
                Svd svd = algebra.svd(
                        a.minus(Matrix.identity(a.rows()).times(value)).beside(b));
                double[] singular = svd.values();
                if (singular[a.rows() - 1] > Math.max(1e-11, 1e-15 * singular[0])) {
                    continue;
                }
                if (value.abs() > radius + MARGIN) {
                    throw refusal(value, "grows, and no input reaches it");
                }
                Matrix w = svd.u().columnRange(a.rows() - 1, a.rows());
                return Optional.of(w.isComplex() ? w.realPart().beside(w.imagPart()) : w);
            }
        }
        return Optional.empty();
    }

    private static NumericalException refusal(Complex value, String reason) {
        String text = Wording.number(value.real())
                + (value.imag() == 0
                        ? ""
                        : " ± " + Wording.number(Math.abs(value.imag())) + "i (modulus " + Wording.number(value.abs())
                                + ")");
        return new NumericalException("the model cannot be stabilised: the mode with the eigenvalue " + text + " "
                + reason + ". If the system has no such mode, try a discount, the regressor stable, or a ridge.");
    }
}
