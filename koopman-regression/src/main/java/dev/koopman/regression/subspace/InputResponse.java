package dev.koopman.regression.subspace;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Qr;
import dev.koopman.api.matrix.RowReducer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds B, D and the drift, given A and C. In each window the outputs are Γ s + H U, which is linear in those three and in
 * the window's first state s. So this is least squares on the outputs themselves, after the part that any s explains is taken out.
 */
final class InputResponse {
    private static final double RIDGE = 1e-12;

    private final int times;
    private final int outputs;
    private final int inputs;
    private final int order;
    private final boolean direct;
    private final LinearAlgebra algebra;

    /** Γ, with its rows ordered by channel and then by time, so that the same values form a column for each channel and state. */
    private final Matrix responses;

    private final Matrix observable;

    private InputResponse(Matrix a, Matrix c, boolean direct, HankelFactor data, LinearAlgebra algebra) {
        this.direct = direct;
        this.algebra = algebra;
        times = data.length();
        outputs = c.rows();
        inputs = data.inputCount();
        order = a.rows();
        Matrix gamma = StateSpace.observability(a, c, times).selectRows(byChannel());
        responses = Matrix.wrap(times, outputs * order, gamma.toColumnMajor());
        observable = algebra.qr(gamma).q();
    }

    static StateSpace fit(Matrix a, Matrix c, boolean direct, HankelFactor data, LinearAlgebra algebra) {
        int n = a.rows();
        int m = data.inputCount();
        double[] found = new InputResponse(a, c, direct, data, algebra).solve(data);
        return new StateSpace(
                a,
                Matrix.of(n, m, (i, input) -> found[(1 + input) * n + i]),
                c,
                Matrix.of(c.rows(), m, (i, input) -> direct ? found[(1 + m) * n + input * c.rows() + i] : 0),
                Matrix.columnOf(Arrays.copyOf(found, n)));
    }

    /** Returns the drift, the columns of B and any of D. */
    private double[] solve(HankelFactor data) {
        // Only the part of the outputs that the inputs span bears on the solution, and it has a row for each of their
        // columns.
        Qr known = algebra.qr(data.ones().beside(data.inputs()));
        Matrix measured = algebra.multiplyAdjoint(known.q(), data.outputs()).selectColumns(byChannel());
        int unknowns = (1 + inputs) * order + (direct ? inputs * outputs : 0);
        try (RowReducer reducer = algebra.reducer(unknowns + 1, false)) {
            for (int row = 0; row < measured.rows(); row++) {
                Progress.checkInterrupt();
                Matrix equations = effects(known.r().row(row)).beside(Matrix.columnOf(measured.row(row)));
                reducer.add(
                        equations.minus(algebra.multiply(observable, algebra.multiplyAdjoint(observable, equations))));
            }
            // A drift mostly moves the rest point, which s explains as well. The ridge keeps rounding from deciding it.
            Matrix factor = reducer.factor();
            factor = factor.above(
                    Matrix.identity(unknowns + 1).rowRange(0, unknowns).times(RIDGE * factor.norm()));
            return algebra.leastSquares(factor.columnRange(0, unknowns), factor.columnRange(unknowns, unknowns + 1))
                    .coefficients()
                    .column(0);
        }
    }

    /** Returns the outputs of a window that each unknown causes alone, given the window's constant and then its inputs. */
    private Matrix effects(double[] window) {
        Matrix effects = throughState(time -> window[0]);
        for (int input = 0; input < inputs; input++) {
            int first = 1 + input;
            effects = effects.beside(throughState(time -> window[first + time * inputs]));
        }
        return effects.beside(Matrix.of(
                outputs * times,
                direct ? inputs * outputs : 0,
                (row, j) -> row / times == j % outputs ? window[1 + row % times * inputs + j / outputs] : 0));
    }

    /** Returns, for each entry of the state, the outputs where a signal drives that entry alone. */
    private Matrix throughState(IntToDoubleFunction signal) {
        Matrix convolution =
                Matrix.of(times, times, (time, lag) -> lag < time ? signal.applyAsDouble(time - 1 - lag) : 0);
        return Matrix.wrap(
                outputs * times, order, algebra.multiply(convolution, responses).toColumnMajor());
    }

    private int[] byChannel() {
        return IntStream.range(0, outputs * times)
                .map(i -> i % times * outputs + i / times)
                .toArray();
    }
}
