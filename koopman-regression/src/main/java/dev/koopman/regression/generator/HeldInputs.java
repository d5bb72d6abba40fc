package dev.koopman.regression.generator;

import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.Hold;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The predictors that belong with a numerical derivative D z, where each input follows a hold over its step.
 *
 * <p>Then z or its slope has a kink at every row, and D z mixes the slopes of several steps, so it does not go with one row's input.
 * But z = A ∫z + B ∫u + Σ Nᵢ ∫uᵢ z holds at every row, and so D z = A D∫z + B D∫u + Σ Nᵢ D∫uᵢ z for any linear D. The
 * integral of u is exact. That of z is the trapezoid rule, of second order, or with the slopes that an earlier fit
 * gives at both ends of each step the corrected rule, of fourth order.
 *
 * @param bilinear whether the products uᵢ z are predictors
 * @param earlier the earlier fit, if there is one
 */
record HeldInputs(boolean bilinear, Hold hold, Optional<Dynamics> earlier, LinearAlgebra algebra) {
    /** Returns D∫[z, u, u₁ z, …] for an episode with these steps after its rows. */
    Matrix predictors(Matrix z, Matrix u, double[] steps, UnaryOperator<Matrix> derivative) {
        // The last row's step leads back to the first. It only sets the level that is taken out before integrating,
        // which keeps the integrals small, and those of periodic data periodic.

        Matrix after = following(z);
        Matrix uAfter = hold == Hold.LINEAR ? following(u) : u;
        Matrix mean = z.plus(after).times(0.5);
        if (earlier.isPresent()) {
            Matrix slopeChange = algebra.multiply(
                    terms(after, uAfter).minus(terms(z, u)),
                    earlier.get().stacked().transpose());
            mean = mean.minus(slopeChange.scaleRows(steps).times(1.0 / 12));
        }
        // The mean of a product of two ramps is the product of their means, and a twelfth of that of their changes.
        Matrix uMean = u.plus(uAfter).times(0.5);
        Matrix means = mean.beside(uMean)
                .beside(products(mean, uMean)
                        .plus(products(after.minus(z), uAfter.minus(u)).times(1.0 / 12)));
        Matrix real = smoothed(means.realPart(), steps, derivative);
        return means.isComplex() ? Matrix.ofComplex(real, smoothed(means.imagPart(), steps, derivative)) : real;
    }

    /** Returns [z, u, u₁ z, u₂ z, …]. */
    private Matrix terms(Matrix z, Matrix u) {
        return z.beside(u).beside(products(z, u));
    }

    private Matrix products(Matrix z, Matrix u) {
        int size = z.columns();
        return MatrixOperations.of(
                z.rows(),
                bilinear ? size * u.columns() : 0,
                z.isComplex(),
                (i, j) -> z.entry(i, j % size).times(u.entry(i, j / size)));
    }

    private static Matrix following(Matrix rows) {
        return rows.rowRange(1, rows.rows()).above(rows.rowRange(0, 1));
    }

    private static Matrix smoothed(Matrix means, double[] steps, UnaryOperator<Matrix> derivative) {
        int rows = means.rows();
        double[] levels = new double[means.columns()];
        double[] integrals = new double[rows * levels.length];
        for (int j = 0; j < levels.length; j++) {
            double[] column = means.column(j);
            levels[j] = Arrays.stream(column).average().orElse(0);
            for (int i = 1; i < rows; i++) {
                integrals[j * rows + i] = integrals[j * rows + i - 1] + steps[i - 1] * (column[i - 1] - levels[j]);
            }
        }
        Matrix slopes = derivative.apply(Matrix.wrap(rows, levels.length, integrals));
        return Matrix.of(rows, levels.length, (i, j) -> levels[j] + slopes.get(i, j));
    }
}
