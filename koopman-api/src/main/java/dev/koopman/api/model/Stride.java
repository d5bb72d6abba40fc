package dev.koopman.api.model;

import dev.koopman.api.data.Progress;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.tiling.RowProduct;
import java.util.Arrays;
import java.util.Optional;

/**
 * Many steps of z′ = A z at once. The states x(k) = C Aᵏ z + c of a stride do not wait on each other, so they are sums
 * of whole arrays, and z then jumps by a power of A. Immutable.
 */
final class Stride {
    private static final int STEPS = 128;

    /** The most doubles in z or in the state, which keeps the responses within 8 MiB. */
    private static final int WIDEST = 90;

    /** A power of A magnifies rounding errors by its norm once more than single steps do, so that must stay small. */
    private static final double MOST_GROWTH = 32;

    /** C Aᵏ⁺¹, as {@code [state][feature][k]}. */
    private final double[][][] responses;

    private final double[] offset;
    private final RowProduct jump;

    private Stride(double[][][] responses, double[] offset, RowProduct jump) {
        this.responses = responses;
        this.offset = offset;
        this.jump = jump;
    }

    /** Returns whether a run has no input, and is long enough to repay the powers of A. */
    static boolean suits(Structure model, int steps) {
        Law law = model.law();
        return law.inputWidth == 0
                && Math.max(law.width, model.channels.stateWidth()) <= WIDEST
                && steps >= STEPS * law.width;
    }

    /** Returns nothing if the read-out is nonlinear, or the powers of A grow too far. */
    static Optional<Stride> of(Structure model) {
        Law law = model.stepLaw();
        if (law == null || !(model.readout instanceof AffineMap readout)) {
            return Optional.empty();
        }
        boolean complex = model.channels.complex();
        RowProduct read = new RowProduct(RowProduct.onPlanes(readout.matrix(), complex));
        double[] units = model.dynamics.a().balancingFactors();
        double[] none = {};
        double[] state = new double[model.channels.stateWidth()];
        double[][][] responses = new double[state.length][law.width][STEPS];
        double[] power = new double[law.width * law.width];
        for (int feature = 0; feature < law.width; feature++) {
            double[] z = new double[law.width];
            z[feature] = 1;
            for (int k = 0; k < STEPS; k++) {
                law.apply(z.clone(), none, true, none, z);
                if (!(balancedNorm(z, units) * units[feature % units.length] <= MOST_GROWTH)) {
                    return Optional.empty();
                }
                read.apply(z, state);
                for (int place = 0; place < state.length; place++) {
                    responses[place][feature][k] = state[place];
                }
            }
            System.arraycopy(z, 0, power, feature * law.width, law.width);
        }
        return Optional.of(new Stride(
                responses,
                RowProduct.onPlanes(readout.offset(), complex).column(0),
                new RowProduct(Matrix.wrap(law.width, law.width, power))));
    }

    /** Writes the states that follow z to a column-major table, from its row {@code first} to its last. */
    void run(double[] start, double[] table, int rows, int first) {
        double[] z = start;
        double[] sums = new double[STEPS];
        for (int row = first; row < rows; row += Math.min(STEPS, rows - row)) {
            Progress.checkInterrupt();
            for (int place = 0; place < offset.length; place++) {
                Arrays.fill(sums, offset[place]);
                for (int feature = 0; feature < z.length; feature++) {
                    add(z[feature], responses[place][feature], sums);
                }
                System.arraycopy(sums, 0, table, place * rows + row, Math.min(STEPS, rows - row));
            }
            double[] next = new double[z.length];
            jump.apply(z, next);
            z = next;
        }
    }

    private static void add(double factor, double[] values, double[] sums) {
        for (int k = 0; k < sums.length; k++) {
            sums[k] += factor * values[k];
        }
    }

    private static double balancedNorm(double[] z, double[] units) {
        double sum = 0;
        for (int i = 0; i < z.length; i++) {
            sum += Math.abs(z[i]) / units[i % units.length];
        }
        return sum;
    }
}
