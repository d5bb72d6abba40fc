package dev.koopman.differentiation;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The banded system of a trend filter's Newton step: x + Dᵀv = r and D x = e + J v, where J is diagonal and D x lists
 * the jumps in x's highest divided difference.
 *
 * <p>It is solved as a control problem, by a Riccati sweep backwards and a roll-out forwards. The state at a row is the
 * divided differences that start there, and the control is the jump. A Cholesky factor of D Dᵀ + J would lose all its
 * digits where a few thousand rows pass without a jump; this form does not.
 */
final class JumpSystem {
    private final int rows;
    private final int size;
    private final int jumps;

    /** The times, with the last repeated: the final polynomial is the same whatever nodes follow. */
    private final double[] times;

    /** For each jump, the last column of the cost's Hessian just after it. */
    private final double[] feedback;

    /** For each jump, 1 / (1 + J · curvature): 1 where it is held at e, and 0 where it is free. */
    private final double[] held;

    private final double[] hessian;
    private final double[] freedom;

    /** Takes the times and the number of divided differences in the state, one more than the trend's degree. */
    JumpSystem(double[] sampleTimes, int size) {
        this.size = size;
        rows = sampleTimes.length;
        jumps = rows - size;
        times = Arrays.copyOf(sampleTimes, rows + size);
        Arrays.fill(times, rows, times.length, times[rows - 1]);
        feedback = new double[jumps * size];
        held = new double[jumps];
        freedom = new double[jumps];
        hessian = new double[size * size];
    }

    /** Factors the system for a diagonal J of values from 0 up. */
    void factor(IntToDoubleFunction diagonal) {
        int top = size - 1;
        Arrays.fill(hessian, 0);
        for (int row = rows - 1; row >= 0; row--) {
            if (row < jumps) {
                int at = row * size;
                for (int i = 0; i < size; i++) {
                    feedback[at + i] = hessian[top * size + i];
                }
                freedom[row] = diagonal.applyAsDouble(row);
                held[row] = 1 / (1 + freedom[row] * feedback[at + top]);
                for (int i = 0; i < top; i++) {
                    double share = freedom[row] * held[row] * feedback[at + i];
                    for (int j = 0; j <= i; j++) {
                        hessian[i * size + j] -= share * feedback[at + j];
                    }
                }
                for (int i = 0; i < size; i++) {
                    hessian[top * size + i] *= held[row];
                }
            }
            pullBackHessian(row);
            hessian[0] += 1;
        }
    }

    /** Returns about how many jumps the factored J leaves free. */
    double freeJumps() {
        return jumps - Arrays.stream(held).sum();
    }

    /** Solves the factored system for r = scale · target and e = drive, into x and v. */
    void solve(double scale, double[] target, double[] drive, double[] x, double[] v) {
        int top = size - 1;
        double[] state = new double[size]; // The cost's linear term on the way back.
        for (int row = rows - 1; row >= 0; row--) {
            if (row < jumps) {
                v[row] = state[top];
                double jump = (freedom[row] * state[top] + drive[row]) * held[row];
                for (int i = 0; i < size; i++) {
                    state[i] -= feedback[row * size + i] * jump;
                }
            }
            for (int i = top; i > 0; i--) {
                state[i] += (times[row + i] - times[row]) * state[i - 1];
            }
            state[0] += scale * target[row];
        }
        solveForStart(state);
        for (int row = 0; row < rows; row++) {
            x[row] = state[0];
            for (int i = 0; i < top; i++) {
                state[i] += (times[row + i + 1] - times[row]) * state[i + 1];
            }
            if (row < jumps) {
                state[top] += drive[row];
                double pull = v[row];
                for (int i = 0; i < size; i++) {
                    pull -= feedback[row * size + i] * state[i];
                }
                v[row] = pull * held[row];
                state[top] += freedom[row] * v[row];
            }
        }
    }

    /** Replaces the lower triangle of H by that of Fᵀ H F, where the bidiagonal F takes the state to the next row. */
    private void pullBackHessian(int row) {
        for (int i = size - 1; i > 0; i--) {
            double span = times[row + i] - times[row];
            double beside = hessian[i * size + i - 1];
            for (int j = 0; j < i; j++) {
                hessian[i * size + j] += span * hessian[(i - 1) * size + j];
            }
            hessian[i * size + i] += span * (beside + hessian[i * size + i - 1]);
            for (int j = i + 1; j < size; j++) {
                hessian[j * size + i] += span * hessian[j * size + i - 1];
            }
        }
    }

    /** Solves H s = b in place, by symmetric elimination, which the very different scales in H do not disturb. */
    private void solveForStart(double[] b) {
        double[] lower = hessian.clone();
        for (int k = 0; k < size; k++) {
            for (int i = k + 1; i < size; i++) {
                double factor = lower[i * size + k] / lower[k * size + k];
                b[i] -= factor * b[k];
                for (int j = k + 1; j <= i; j++) {
                    lower[i * size + j] -= factor * lower[j * size + k];
                }
            }
        }
        for (int k = size - 1; k >= 0; k--) {
            for (int i = k + 1; i < size; i++) {
                b[k] -= lower[i * size + k] * b[i];
            }
            b[k] /= lower[k * size + k];
        }
    }
}
