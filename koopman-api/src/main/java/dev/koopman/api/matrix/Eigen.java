package dev.koopman.api.matrix;

import java.util.List;

/**
 * The eigenvalues and eigenvectors of a square matrix, in no particular order. Those of a real matrix are exactly real
 * or come as adjacent exact conjugates, the one with the positive imaginary part first.
 *
 * @param values the eigenvalues λ
 * @param right column j has unit norm, and A v = λⱼ v
 * @param left column j has unit norm, and wᴴ A = λⱼ wᴴ
 */
public record Eigen(List<Complex> values, Matrix right, Matrix left) {
    /** Copies the list. */
    public Eigen {
        values = List.copyOf(values);
    }
}
