package dev.koopman.control;

import dev.koopman.api.data.Table;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;

/**
 * How an error of the predicted measurement corrects a hidden state and its disturbances. Immutable. Each array holds the
 * columns of a matrix, one for each measured channel.
 *
 * <p>It is a two-stage filter, after Friedland (1969), on the model linearised at its rest point. The first stage is the
 * steady Kalman gain L. Under it, constant offsets δ of the inputs and of the outputs leave the error G δ in the measurement
 * and V δ in the state. The second stage takes a share of the smallest δ that explains each error, and moves the state by V
 * times that. So the two settle independently, each at its own rate.
 */
final class ObserverGain {
    /** The least noise on a sensor and on an input, in shares of its range, so that a noise-free fit has a gain too. */
    private static final double LEAST_NOISE = 1e-3;

    /** Keeps I − A (I − L C) regular where a mode neither decays nor is disturbed. */
    private static final double LEAK = 1e-9;

    final double[][] toState;
    final double[][] toDisturbance;
    final double[][] toBias;

    /** Takes the share of each error that enters the disturbances. */
    ObserverGain(Plant plant, RestPoint rest, double share) {
        LinearAlgebra algebra = LinearAlgebra.standard();
        int size = plant.size;
        int channels = rest.state.length;
        double[] scale = plant.stateScale(rest.state);
        RestEquation equation = new RestEquation(plant, rest.state);
        // A constant feature has no error to pass on.
        double[] varies = plant.model.lifting().features().stream()
                .mapToDouble(feature -> feature instanceof Feature.Constant ? 0 : 1)
                .toArray();
        Matrix slopes = equation.space.derivatives(rest.leading, rest.input).scaleRows(varies);
        Matrix a = slopes.columnRange(0, size).scaleColumns(varies);
        Matrix b = slopes.columnRange(size, slopes.columns()).scaleColumns(equation.inputUnit);
        Matrix c = plant.readout.matrix().scaleColumns(varies).scaleRows(Vectors.reciprocals(scale));

        Matrix kalman = kalmanGain(plant, rest, a, b, c);
        Matrix settling = Matrix.identity(size)
                .times(1 + LEAK)
                .minus(a)
                .plus(a.times(kalman).times(c));
        double[] units = settling.balancingFactors();
        double[] perUnit = Vectors.reciprocals(units);
        Matrix before = algebra.solve(
                        settling.scaleRows(perUnit).scaleColumns(units),
                        b.beside(a.times(kalman).times(-1)).scaleRows(perUnit))
                .scaleRows(units);
        Matrix g = c.times(before).plus(Matrix.zeros(channels, b.columns()).beside(Matrix.identity(channels)));
        Matrix v = before.minus(kalman.times(g));
        Matrix offsets = algebra.svd(g).pseudoInverse().times(share);

        toState = perChannel(kalman.plus(v.times(offsets)), scale);
        toDisturbance = perChannel(b.times(offsets.rowRange(0, b.columns())), scale);
        toBias = perChannel(offsets.rowRange(b.columns(), offsets.rows()).scaleRows(scale), scale);
    }

    /** Returns L = P Cᵀ (C P Cᵀ + R)⁻¹, where P solves the Riccati equation of the dual regulator. */
    private static Matrix kalmanGain(Plant plant, RestPoint rest, Matrix a, Matrix b, Matrix c) {
        Matrix process = b.transpose().times(LEAST_NOISE);
        if (plant.range.isPresent()) {
            process = process.above(
                    ProcessNoise.of(plant, new FilterModel(plant), null, plant.heldWindow(rest.state, rest.input))
                            .root());
        }
        double[] scale = plant.stateScale(rest.state);
        Matrix variances = plant.table(Table.MEASUREMENT_COVARIANCE).orElse(Matrix.zeros(scale.length, scale.length));
        Matrix sensors = Matrix.of(
                scale.length,
                scale.length,
                (i, j) -> i == j ? Math.hypot(LEAST_NOISE, Math.sqrt(variances.get(i, i)) / scale[i]) : 0);
        Matrix seen = c.times(LqrSolution.of(a.transpose(), c.transpose(), Symmetric.compress(process), sensors, 1)
                .costToGo());
        return LinearAlgebra.standard()
                .solve(seen.times(c.transpose()).plus(sensors.times(sensors)), seen)
                .transpose();
    }

    private static double[][] perChannel(Matrix perShare, double[] scale) {
        return perShare.scaleColumns(Vectors.reciprocals(scale)).transpose().toArray();
    }
}
