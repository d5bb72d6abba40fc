package dev.koopman.api.matrix;

import java.util.Arrays;

/** The thin singular value decomposition A = U diag(σ) Vᴴ of an m × n matrix, with k = min(m, n). */
public final class Svd {
    private final Matrix u;
    private final double[] values;
    private final Matrix v;

    /** Takes U (m × k), the k singular values in falling order, and V (n × k). */
    public Svd(Matrix u, double[] values, Matrix v) {
        this.u = u;
        this.values = values.clone();
        this.v = v;
    }

    /** Returns the left singular vectors, as columns. */
    public Matrix u() {
        return u;
    }

    /** Returns the singular values in falling order. */
    public double[] values() {
        return values.clone();
    }

    /** Returns the right singular vectors, as columns. */
    public Matrix v() {
        return v;
    }

    /** Returns how many singular values exceed this share of the largest. */
    public int rank(double relativeTolerance) {
        return (int) Arrays.stream(values)
                .filter(value -> value > relativeTolerance * values[0])
                .count();
    }

    /** Returns the leading singular triplets. */
    public Svd truncate(int rank) {
        return new Svd(u.columnRange(0, rank), Arrays.copyOf(values, rank), v.columnRange(0, rank));
    }

    /** Returns V diag(1/σ) Uᴴ. Truncate first where singular values are negligible. */
    public Matrix pseudoInverse() {
        return v.scaleColumns(Arrays.stream(values).map(value -> 1 / value).toArray())
                .times(u.adjoint());
    }
}
