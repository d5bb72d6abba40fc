package dev.koopman.nn;

import dev.koopman.api.matrix.Matrix;
import dev.koopman.nn.Nndmd.Generator;

/** Builds a generator G of one kind from the free square matrix P. */
record GeneratorForm(Generator kind) {
    /** The ε that keeps every eigenvalue inside the unit circle by more than rounding. */
    private static final double MARGIN = 1e-9;

    /** Returns G. */
    Matrix of(Matrix free) {
        return switch (kind) {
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
        return switch (kind) {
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
        return kind == Generator.DISSIPATIVE && row >= column ? Math.sqrt(rate) : rate;
    }

    private static Matrix skew(Matrix m) {
        return m.minus(m.transpose());
    }

    private static Matrix lower(Matrix m) {
        return Matrix.of(m.rows(), m.columns(), (i, j) -> i >= j ? m.get(i, j) : 0);
    }
}
