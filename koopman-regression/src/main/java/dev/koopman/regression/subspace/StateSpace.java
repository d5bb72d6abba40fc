package dev.koopman.regression.subspace;

import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;

/**
 * The linear system s(k + 1) = A s(k) + B u(k) + drift, y(k) = C s(k) + D u(k).
 *
 * @param a A
 * @param b B
 * @param c C
 * @param d D
 * @param drift one column, which accounts for a rest point other than the channels' means
 */
public record StateSpace(Matrix a, Matrix b, Matrix c, Matrix d, Matrix drift) {
    /** Returns the extended observability matrix [C; C A; C A²; …] with this many blocks. */
    public static Matrix observability(Matrix a, Matrix c, int blocks) {
        Matrix[] powers = new Matrix[blocks];
        Arrays.setAll(powers, time -> time == 0 ? c : powers[time - 1].times(a));
        return Matrix.of(blocks * c.rows(), a.rows(), (row, j) -> powers[row / c.rows()].get(row % c.rows(), j));
    }

    /** Returns the outputs that inputs cause from the state 0. Both have the rows and the columns of a {@link HankelFactor}. */
    Matrix forcedOutputs(Matrix inputs, Matrix ones, int times, LinearAlgebra algebra) {
        int outputs = c.rows();
        int count = b.columns();
        Matrix gamma = observability(a, c, times);
        Matrix markov = d.above(gamma.times(b));
        Matrix toeplitz = Matrix.of(times * count, times * outputs, (input, output) -> {
            int lag = output / outputs - input / count;
            return lag < 0 ? 0 : markov.get(lag * outputs + output % outputs, input % count);
        });
        double[] byStep = gamma.times(drift).column(0);
        double[] drifted = new double[times * outputs];
        Arrays.setAll(drifted, i -> i < outputs ? 0 : drifted[i - outputs] + byStep[i - outputs]);
        return algebra.multiply(inputs, toeplitz).plus(ones.times(Matrix.rowOf(drifted)));
    }
}
