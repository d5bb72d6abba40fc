package dev.koopman.nn;

import dev.koopman.api.matrix.Matrix;

/** The form of the generator G, whose exponential is the operator. P is a free square matrix. */
public enum Generator {
    /** G = P, with any spectrum. */
    STANDARD,
    /** G = P − Pᵀ, so that the operator is orthogonal and its eigenvalues lie on the unit circle. */
    HAMILTONIAN,
    /** G = S − L Lᵀ − ε I, so that the operator contracts. S is skew, from P above its diagonal, and L is the rest. */
    DISSIPATIVE;

    /** The ε that keeps every eigenvalue inside the unit circle by more than rounding. */
    private static final double MARGIN = 1e-9;

    /** Returns G. */
    Matrix of(Matrix free) {
        return switch (this) {
            case STANDARD -> free;
            case HAMILTONIAN -> skew(free);
            case DISSIPATIVE -> {
                Matrix lower = lower(free);
                yield skew(free.minus(lower))
                        .minus(lower.times(lower.transpose()))
                        .minus(Matrix.identity(free.rows()).times(MARGIN));
            }
        };
    }

    /** Turns a gradient by G into the gradient by P. */
    Matrix pullBack(Matrix free, Matrix gradient) {
        return switch (this) {
            case STANDARD -> gradient;
            case HAMILTONIAN -> skew(gradient);
            case DISSIPATIVE -> {
                Matrix skew = skew(gradient);
                yield skew.minus(lower(skew))
                        .minus(lower(gradient.plus(gradient.transpose()).times(lower(free))));
            }
        };
    }

    /** Returns the size of P's entry for which those of G are about {@code rate}. L enters squared. */
    double unit(int row, int column, double rate) {
        return this == DISSIPATIVE && row >= column ? Math.sqrt(rate) : rate;
    }

    private static Matrix skew(Matrix m) {
        return m.minus(m.transpose());
    }

    private static Matrix lower(Matrix m) {
        return Matrix.of(m.rows(), m.columns(), (i, j) -> i >= j ? m.get(i, j) : 0);
    }
}
