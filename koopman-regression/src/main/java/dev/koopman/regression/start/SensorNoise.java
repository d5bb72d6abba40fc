package dev.koopman.regression.start;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.regression.dmd.PlainFit;
import dev.koopman.regression.leastsquares.KnownRows;
import dev.koopman.regression.leastsquares.LinearBasis;
import dev.koopman.regression.leastsquares.MatrixOperations;
import dev.koopman.regression.leastsquares.RidgeRegression;
import dev.koopman.regression.leastsquares.Snapshots;
import java.util.Arrays;
import java.util.Optional;

/**
 * The errors of single rows in a model's coordinates, taken to be independent from row to row.
 *
 * @param factor an invertible L, where L Lᴴ is the errors' covariance
 * @param signal the root mean square norm of the coordinates, less their mean where that is known
 */
public record SensorNoise(Matrix factor, double signal) {
    /** The least error of a feature, relative to its size. It keeps L invertible where the data is exact. */
    private static final double FLOOR = 1e-6;

    /** Returns equal errors in all coordinates, and too small ones to warn of. */
    public static SensorNoise unknown(int size) {
        return new SensorNoise(Matrix.identity(size), Double.POSITIVE_INFINITY);
    }

    /** Takes summaries of what a fit to whole episodes leaves of their rows, and of those rows beside a column of ones. */
    public static SensorNoise ofResiduals(Matrix residuals, Matrix rows, Matrix ones, LinearAlgebra algebra) {
        double scale = 1 / ones.norm();
        Matrix floor = Matrix.diagonal(MatrixOperations.columnScales(rows)).times(FLOOR);
        return new SensorNoise(
                algebra.qr(residuals.above(floor)).r().transpose().times(scale), spread(rows, ones, algebra) * scale);
    }

    /**
     * Infers the errors from those of one step, e′ − A e. Each feature's one-step error gives its share of them, and
     * their level is the one that explains the sum.
     */
    public static SensorNoise ofPairs(Estimate estimate, PairSummary summary, FitContext context) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        Lifting lifting = context.lifting();
        Snapshots data = summary.next().columns() == lifting.size()
                ? Snapshots.of(summary)
                : PlainFit.snapshots(summary, lifting);
        Optional<LinearBasis> basis = estimate.coordinates()
                .map(own ->
                        new LinearBasis(((AffineMap) own.encoder()).matrix(), ((AffineMap) own.decoder()).matrix()));
        Snapshots reduced = basis.map(own -> data.in(own, algebra)).orElse(data);
        Matrix predicted = algebra.multiply(
                reduced.current().beside(reduced.inputs()),
                estimate.dynamics().stacked().transpose());
        Matrix features = basis.map(
                        own -> algebra.multiply(predicted, own.vectors().transpose()))
                .orElse(predicted);

        double[] shares = shares(data.next().minus(features), data, lifting);
        Matrix shape = basis.map(
                        own -> algebra.qr(own.projection().scaleColumns(shares).transpose())
                                .r()
                                .transpose())
                .orElseGet(() -> Matrix.diagonal(shares));
        double level = Math.max(
                FLOOR,
                reduced.next().minus(predicted).norm()
                        / Math.hypot(
                                shape.norm(),
                                algebra.multiply(estimate.dynamics().a(), shape).norm()));
        Matrix constants = data.current()
                .selectColumns(MatrixOperations.indices(
                        lifting.size(), j -> RidgeRegression.isConstant(lifting.features(), j)));
        double scale = 1 / Math.sqrt(summary.weight());
        return new SensorNoise(shape.times(level * scale), spread(reduced.current(), constants, algebra) * scale);
    }

    /** A delay has the error of the feature that it delays, and constants and past inputs have none but the floor. */
    private static double[] shares(Matrix errors, Snapshots data, Lifting lifting) {
        KnownRows known = new KnownRows(lifting);
        Matrix fitted = Matrix.rowOf(errors.selectColumns(known.unknown()).columnNorms());
        Matrix all = Matrix.zeros(1, lifting.size());
        for (int lag = 0; lag <= lifting.history(); lag++) {
            all = known.complete(
                    fitted, all.beside(Matrix.zeros(1, data.inputs().columns())));
        }
        double[] sizes = MatrixOperations.columnScales(data.current());
        double[] shares = all.row(0);
        Arrays.setAll(shares, j -> Math.hypot(shares[j], FLOOR * sizes[j]));
        return shares;
    }

    /** Returns the norm of what constant columns leave of some rows. */
    private static double spread(Matrix rows, Matrix constants, LinearAlgebra algebra) {
        return rows.minus(algebra.multiply(
                        constants, algebra.leastSquares(constants, rows).coefficients()))
                .norm();
    }
}
