package dev.koopman.regression.start;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Progress;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.ArrayList;
import java.util.List;

/**
 * Starts a linear model from the state whose run agrees best with the last rows, by least squares weighted by their
 * noise. That state is linear in the rows' coordinates and inputs, so it becomes one more lifting: delays, then a matrix.
 *
 * <p>The matrix comes from a Kalman filter without process noise, which never inverts A and never forms its powers. In
 * units of the noise, row j updates the state to (I − Kⱼ)(A a + B u) + Kⱼ (its coordinates), where Kⱼ = Sⱼ Sⱼᴴ is the
 * covariance after that row.
 */
public final class FittedStart {
    /** A run that amplifies the noise of its start less than this does little worse than the noise of its own rows. */
    private static final double MAX_GAIN = 3;

    /** Amplified noise below this share of the signal still leaves a useful run. */
    private static final double MAX_SHARE = 0.1;

    private final Estimate estimate;
    private final FitContext context;
    private final SensorNoise noise;
    private final LinearAlgebra algebra;
    private final Dynamics step;
    private final Matrix whitening;

    /** A in units of the noise. */
    private final Matrix a;

    /** Sⱼ for each lifted row of the start, oldest first. */
    private final List<Matrix> factors = new ArrayList<>();

    /**
     * Takes a linear estimate on even times.
     *
     * @param rows the measured rows of the start, which include the lifting's history
     */
    public FittedStart(Estimate estimate, SensorNoise noise, int rows, FitContext context) {
        this.estimate = estimate;
        this.context = context;
        this.noise = noise;
        algebra = context.execution().linearAlgebra();
        Dynamics dynamics = estimate.dynamics();
        int liftedRows = rows - context.lifting().history();
        requireFeasible(rows, liftedRows, dynamics.stacked().columns());
        step = dynamics.isContinuous() ? dynamics.toDiscrete(context.schema().timeStep()) : dynamics;
        Matrix identity = Matrix.identity(step.size());
        // Least squares scales its columns, so that features in unlike units do not make L look singular.
        whitening = algebra.leastSquares(noise.factor().transpose(), identity)
                .coefficients()
                .transpose();
        a = algebra.multiply(whitening, algebra.multiply(step.a(), noise.factor()));
        factors.add(identity);
        while (factors.size() < liftedRows) {
            Progress.checkInterrupt();
            // With T = A S and [T; I] = Q R, the next covariance is T (I + Tᴴ T)⁻¹ Tᴴ, whose factor T R⁻¹ is Q's top.
            Matrix predicted = algebra.multiply(a, factors.get(factors.size() - 1));
            factors.add(algebra.qr(predicted.above(identity)).q().rowRange(0, step.size()));
        }
    }

    /** Returns the estimate with the start in its coordinates. The dynamics and the read-out stay. */
    public Estimate estimate() {
        if (factors.size() == 1) {
            return estimate;
        }
        Channels lifted = context.lifting().output();
        Estimate.Coordinates own = estimate.coordinates()
                .orElseGet(() -> new Estimate.Coordinates(
                        Lifting.identity(lifted),
                        AffineMap.of(lifted.withInputs(List.of()), lifted.state(), Matrix.identity(step.size()))));
        Channels coordinates = own.encoder().output();
        Lifting delays = Observables.parse("delay(count=" + (factors.size() - 1) + ", inputs="
                        + !coordinates.inputs().isEmpty() + ")")
                .fit(DataProfile.of(coordinates));
        Lifting fitted = AffineMap.of(delays.output(), coordinates.state(), weights(delays.features()));
        return estimate.withCoordinates(own.encoder().then(delays).then(fitted), own.decoder());
    }

    /** Returns a warning if the noise of the start, carried along a run of this many rows, spoils it. */
    public List<Warning> warnings(long horizon) {
        // The growth of an unstable mode is no fault of the start.
        double radius =
                algebra.eigenvalues(a).stream().mapToDouble(Complex::abs).reduce(1, Math::max);
        Matrix power = a.times(1 / radius);
        // The mean covariance over the steps so far, as a factor. Each round doubles the steps.
        Matrix mean = factors.get(factors.size() - 1);
        for (long steps = 2; steps <= horizon && power.isFinite(); steps *= 2) {
            mean = algebra.qr(mean.beside(algebra.multiply(power, mean)).adjoint())
                    .r()
                    .adjoint()
                    .times(Math.sqrt(0.5));
            power = algebra.multiply(power, power);
        }
        double error = algebra.multiply(noise.factor(), mean).norm();
        double gain = error / noise.factor().norm();
        if (gain <= MAX_GAIN || error <= MAX_SHARE * noise.signal()) {
            return List.of();
        }
        return List.of(
                new Warning(
                        "noisy-start",
                        "the model starts from "
                                + Wording.count(
                                        factors.size() + context.lifting().history(), "row")
                                + ", whose noise it amplifies about " + Math.round(gain)
                                + " times, so its amplitudes and runs are unreliable even where its eigenvalues are right: fit the state to more rows with start=, such as those of its slowest period"));
    }

    /** Returns the weight in the newest state of each delayed coordinate and input. */
    private Matrix weights(List<Feature> delayed) {
        Matrix b = algebra.multiply(whitening, step.b());
        List<Matrix> ofCoordinates = new ArrayList<>();
        List<Matrix> ofInputs = new ArrayList<>();
        // What the state after a row contributes to the newest one, going back in time.
        Matrix influence = noise.factor();
        for (int row = factors.size() - 1; row >= 0; row--) {
            Progress.checkInterrupt();
            Matrix measured = algebra.multiply(
                    algebra.multiply(influence, factors.get(row)),
                    factors.get(row).adjoint());
            Matrix predicted = influence.minus(measured);
            ofCoordinates.add(algebra.multiply(measured, whitening));
            ofInputs.add(algebra.multiply(predicted, b));
            influence = algebra.multiply(predicted, a);
        }
        return MatrixOperations.of(
                step.size(), delayed.size(), context.schema().channels().complex(), (i, j) -> {
                    Feature.Copy copy = (Feature.Copy) delayed.get(j);
                    return (copy.input() ? ofInputs.get(copy.lag() - 1) : ofCoordinates.get(copy.lag()))
                            .entry(i, copy.channel());
                });
    }

    private void requireFeasible(int rows, int liftedRows, int valuesPerRow) {
        if (liftedRows < 1) {
            throw new SpecException("start=" + rows + " is fewer than the "
                    + (context.lifting().history() + 1) + " rows that the delays span: raise it, or leave it out");
        }
        if ((liftedRows - 1L) * valuesPerRow > Lifting.MAX_ADDED_FEATURES) {
            throw new SpecException(
                    "start=" + rows + " with " + valuesPerRow + " coordinates and inputs passes the limit of "
                            + Lifting.MAX_ADDED_FEATURES + " earlier values: lower it, or choose a lower rank");
        }
    }
}
