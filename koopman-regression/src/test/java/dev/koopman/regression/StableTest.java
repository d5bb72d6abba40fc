package dev.koopman.regression;

import static dev.koopman.regression.Samples.assertClose;
import static dev.koopman.regression.Samples.fit;
import static dev.koopman.regression.Samples.gaussian;
import static dev.koopman.regression.Samples.noisy;
import static dev.koopman.regression.Samples.rotation;
import static dev.koopman.regression.Samples.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Eigen;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StableTest {
    private static Trajectory driven(Matrix a, int rows, double noise) {
        Matrix inputs = gaussian(rows, 1, 1);
        return Trajectory.of(noisy(run(a, gaussian(a.rows(), 1, 2), gaussian(a.rows(), 1, 3), inputs), noise, 4))
                .withInputs(inputs);
    }

    private static double squaredError(Trajectory data, Matrix stacked) {
        int pairs = data.rows() - 1;
        Matrix predicted =
                data.states().beside(data.inputs()).rowRange(0, pairs).times(stacked.transpose());
        return Math.pow(data.states().rowRange(1, pairs + 1).minus(predicted).norm(), 2);
    }

    @Test
    void aStableFitComesBackUnchangedThoughItHasAConstant() {
        Trajectory data = driven(rotation(0.8, 0.5), 100, 0.01);
        assertThat(fit("stable(radius=0.9, offset=true)", data).dynamics().stacked())
                .isEqualTo(fit("edmd(offset=true)", data).dynamics().stacked());
    }

    @Test
    void anUndampedOscillatorIsWithinTheBound() {
        Trajectory data = Trajectory.of(run(rotation(1, 0.5), Matrix.columnOf(1, 0), 50));
        assertThat(fit("stable", data).a()).isEqualTo(fit("edmd", data).a());
    }

    @Test
    void aSmallMarginReachesTheConstrainedOptimumOfAScalarSystem() {
        // The error is convex in a, so the optimum has a on the bound, and b fitted to what that leaves.
        Trajectory data = driven(Matrix.rowOf(1.05), 40, 0);
        Matrix left = data.states()
                .rowRange(1, 40)
                .minus(data.states().rowRange(0, 39).times(0.9));
        Matrix b = LinearAlgebra.standard()
                .leastSquares(data.inputs().rowRange(0, 39), left)
                .coefficients();
        KoopmanModel model = fit("stable(radius=0.9, margin=1e-6)", data);
        assertThat(model.a().get(0, 0)).isBetween(0.9 - 1e-5, 0.9);
        assertClose(model.b(), b, 1e-4);
    }

    @Test
    void aFitBarelyBeyondTheBoundBarelyChanges() {
        Trajectory data = driven(rotation(0.99, 0.5), 200, 0.3);
        KoopmanModel plain = fit("edmd", data);
        double radius = plain.spectrum().spectralRadius() - 1e-5;
        KoopmanModel model = fit("stable(radius=" + radius + ")", data);
        assertThat(model.spectrum().spectralRadius()).isLessThan(radius);
        assertClose(model.dynamics().stacked(), plain.dynamics().stacked(), 2e-4);
    }

    @Test
    void theRefitHasASmallerErrorThanClippedEigenvalues() {
        Matrix a = Matrix.of(new double[][] {{1.04, 0.5}, {0, 0.7}});
        Trajectory data = driven(a, 60, 0.05);
        KoopmanModel plain = fit("edmd", data);
        Eigen eigen = LinearAlgebra.standard().eigen(plain.a());
        List<Complex> clipped = eigen.values().stream()
                .map(value -> value.times(1 / Math.max(1, value.abs())))
                .toList();
        Matrix clippedA = MatrixOperations.withEigenpairs(clipped, eigen.right(), LinearAlgebra.standard());
        KoopmanModel model = fit("stable", data);
        assertThat(plain.spectrum().spectralRadius()).isGreaterThan(1.02);
        assertThat(model.spectrum().spectralRadius()).isLessThan(1);
        assertThat(squaredError(data, model.dynamics().stacked()))
                .isLessThan(squaredError(data, clippedA.beside(plain.b())));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "identity",
                "delay(count=4, inputs=true)",
                "delay(count=2, lag=2)",
                "polynomial(degree=3, constant=false)"
            })
    void theBoundHoldsAndUnitsChangeNoPrediction(String observables) {
        Trajectory data = driven(rotation(1.02, 0.5), 80, 0.05);
        Trajectory rescaled = Trajectory.of(data.states().scaleColumns(1e-6, 1e3))
                .withInputs(data.inputs().times(50));
        KoopmanModel model = fit(observables, "stable(radius=0.98)", data);
        assertThat(model.spectrum().spectralRadius()).isLessThan(0.98);
        assertThat(model.warnings()).isEmpty();
        // Both descents stop near the same minimum, but rounding may end them a step apart.
        assertClose(
                fit(observables, "stable(radius=0.98)", rescaled)
                        .simulate(rescaled)
                        .states()
                        .scaleColumns(1e6, 1e-3),
                model.simulate(data).states(),
                1e-2);
    }

    @Test
    void theRowsThatShiftADelayStayExact() {
        Trajectory data = driven(rotation(1.02, 0.5), 80, 0.05);
        Matrix plain =
                fit("delay(count=3, inputs=true)", "edmd", data).dynamics().stacked();
        Matrix stable =
                fit("delay(count=3, inputs=true)", "stable", data).dynamics().stacked();
        assertClose(stable.rowRange(2, stable.rows()), plain.rowRange(2, plain.rows()), 0);
    }

    @Test
    void complexWideAndDegenerateDataKeepTheBound() {
        Matrix growing = run(rotation(1.05, 0.5), Matrix.columnOf(1, 0), 30);
        List<Matrix> cases = List.of(
                run(gaussian(3, 3, 1, true).times(0.6), gaussian(3, 1, 2), 12),
                growing.times(gaussian(2, 50, 3)),
                growing.selectColumns(0, 1, 1).beside(Matrix.of(30, 2, (i, j) -> j)));
        for (Matrix states : cases) {
            assertThat(fit("edmd", Trajectory.of(states)).spectrum().spectralRadius())
                    .isGreaterThan(1.01);
            assertThat(fit("stable", Trajectory.of(states)).spectrum().spectralRadius())
                    .isLessThan(1);
        }
    }
}
