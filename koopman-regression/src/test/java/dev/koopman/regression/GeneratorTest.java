package dev.koopman.regression;

import static dev.koopman.regression.Samples.assertClose;
import static dev.koopman.regression.Samples.codes;
import static dev.koopman.regression.Samples.fit;
import static dev.koopman.regression.Samples.gaussian;
import static dev.koopman.regression.Samples.rotation;
import static dev.koopman.regression.Samples.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorTest {
    private static final Matrix A = Matrix.of(new double[][] {{-0.5, 2}, {-1, -0.3}});
    private static final Matrix B = Matrix.columnOf(0.4, 1);

    /** Returns the exact response to a random input that is held over each step. */
    private static Trajectory held(Dynamics system, double step, boolean uneven) {
        int rows = 200;
        Matrix inputs = gaussian(rows, 1, 1);
        Random random = new Random(2);
        double[] times = new double[rows];
        double[][] states = new double[rows][];
        Matrix x = Matrix.columnOf(1, 0, 1);
        for (int k = 0; k < rows; k++) {
            states[k] = x.rowRange(0, 2).column(0);
            double u = inputs.get(k, 0);
            double length = step * (uneven ? 0.5 + random.nextDouble() : 1);
            Matrix a = system.bilinear().stream().map(n -> n.times(u)).reduce(system.a(), Matrix::plus);
            x = LinearAlgebra.standard()
                    .exp(a.beside(system.b().times(u)).above(Matrix.zeros(1, 3)).times(length))
                    .times(x);
            if (k + 1 < rows) {
                times[k + 1] = times[k] + length;
            }
        }
        return Trajectory.of(states).withInputs(inputs).withTimes(times);
    }

    @ParameterizedTest
    @CsvSource({
        "generator, 2, false",
        "generator, 4, false",
        "generator, 2, true",
        "bilinear, 2, false",
        "bilinear, 4, true"
    })
    void aSystemWithAHeldInputIsRecoveredToFourthOrder(String name, int order, boolean uneven) {
        Dynamics system =
                Dynamics.continuous(A, B).withBilinear(name.equals("bilinear") ? List.of(rotation(0.5, 1)) : List.of());
        String regressor = name + "(derivative=finite-difference(order=" + order + "))";
        double[] errors = DoubleStream.of(0.04, 0.02)
                .map(step -> fit(regressor, held(system, step, uneven))
                        .dynamics()
                        .stacked()
                        .minus(system.stacked())
                        .norm())
                .toArray();
        assertThat(errors[0] / errors[1]).isGreaterThan(12);
        assertThat(errors[1]).isLessThan(1e-6);
    }

    @Test
    void aComplexSystemWithAnInputIsRecovered() {
        Dynamics system = Dynamics.continuous(gaussian(2, 2, 1, true).times(0.5), gaussian(2, 1, 2, true));
        Dynamics stepped = system.toDiscrete(0.01);
        Matrix inputs = gaussian(100, 1, 3, true);
        Trajectory data = Trajectory.of(run(stepped.a(), stepped.b(), gaussian(2, 1, 4), inputs))
                .withInputs(inputs)
                .withTimeStep(0.01);
        assertClose(fit("generator", data).dynamics().stacked(), system.stacked(), 1e-8);
    }

    @Test
    void aPolynomialDictionaryGivesTheSlowManifoldsDerivative() {
        // x1′ = −0.1 x1 and x2′ = −(x2 − x1²), in closed form.
        List<Trajectory> episodes = new ArrayList<>();
        for (double[] start : gaussian(8, 2, 1).toArray()) {
            double slow = start[0] * start[0] / 0.8;
            episodes.add(Trajectory.of(Matrix.of(
                    50,
                    2,
                    (k, j) -> j == 0
                            ? start[0] * Math.exp(-0.001 * k)
                            : slow * Math.exp(-0.002 * k) + (start[1] - slow) * Math.exp(-0.01 * k))));
        }
        episodes.add(episodes.get(0).rowRange(0, 3));
        KoopmanModel model = fit(
                "polynomial(degree=2)",
                "generator(derivative=finite-difference(order=4))",
                Trajectories.of(episodes).withTimeStep(0.01));
        assertThat(model.derivative(new double[] {2, 1})).containsExactly(new double[] {-0.2, 3}, within(1e-7));
        assertThat(model.a().rowRange(0, 1).norm()).isZero();
        assertThat(codes(model)).contains("short-episodes");
    }

    @Test
    void doubtsAboutTheDerivativesReachTheModel() {
        Trajectory data = held(Dynamics.continuous(A, B), 0.01, false);
        assertThat(codes(fit("generator(derivative=spectral)", data))).contains("not-periodic");
        assertThat(codes(fit("delay(count=1, inputs=true)", "generator", data))).contains("past-inputs");
    }

    @Test
    void whatCannotBeDifferentiatedIsRefused() {
        Trajectory uneven = held(Dynamics.continuous(A, B), 0.1, true);
        assertThatThrownBy(() -> fit("delay(count=1)", "generator", uneven)).hasMessageContaining("uneven times");
        assertThatThrownBy(() -> fit("bilinear", uneven)).hasMessageContaining("generator");
        assertThatThrownBy(() -> fit("generator", Trajectory.of(gaussian(2, 1, 1))))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("needs at least 3");
    }

    @Test
    void havokOnLorenzIsNearlyAntisymmetricAndTridiagonal() {
        Trajectory data = lorenzX(50_000);
        KoopmanModel model = Koopman.of(
                        Observables.parse("identity"), Havok.ofDelays(99).withRank(15))
                .fit(data);
        Matrix a = model.a();
        assertThat(a.shape()).isEqualTo("14 × 14");
        assertThat(Math.abs(a.get(0, 1))).isCloseTo(5, within(0.6));
        assertThat(Math.abs(a.get(1, 2))).isCloseTo(10, within(0.6));
        assertThat(a.plus(a.transpose()).norm()).isLessThan(0.03 * a.norm());
        assertThat(Matrix.of(14, 14, (i, j) -> Math.abs(i - j) == 1 ? 0 : a.get(i, j))
                        .norm())
                .isLessThan(0.03 * a.norm());

        double[] sigma = model.diagnostics().get("singular-values").column("value");
        assertThat(sigma[14] / sigma[0]).isBetween(1e-13, 1e-12);
        // The forcing is a right singular vector, so it has unit norm only if the smallest value is accurate.
        Trajectory forcing = Trajectories.from(model.forcing().orElseThrow().lift(data))
                .episodes()
                .get(0);
        assertThat(forcing.states().norm()).isCloseTo(1, within(1e-3));
    }

    @Test
    void havokReconstructsItsSignalFromTheForcing() {
        Trajectory data = lorenzX(6000);
        KoopmanModel model =
                KoopmanModel.restore(fit("havok(delays=30, rank=6)", data).save());
        Trajectory piece = data.rowRange(2000, 2400);
        assertClose(model.simulate(piece).states(), piece.states(), 0.05);
    }

    /** Integrates by the classical Runge–Kutta rule at the step 0.001. */
    private static Trajectory lorenzX(int rows) {
        double[] state = {-8, 8, 27};
        double[] signal = new double[rows];
        for (int k = 0; k < rows; k++) {
            signal[k] = state[0];
            double[] slope = new double[3];
            double[] sum = new double[3];
            for (int stage = 0; stage < 4; stage++) {
                double ahead = stage == 0 ? 0 : stage == 3 ? 0.001 : 0.0005;
                double x = state[0] + ahead * slope[0];
                double y = state[1] + ahead * slope[1];
                double z = state[2] + ahead * slope[2];
                slope = new double[] {10 * (y - x), x * (28 - z) - y, x * y - 8 * z / 3};
                for (int j = 0; j < 3; j++) {
                    sum[j] += slope[j] * (stage % 3 == 0 ? 1 : 2);
                }
            }
            Arrays.setAll(state, j -> state[j] + 0.001 / 6 * sum[j]);
        }
        return Trajectory.of(Matrix.columnOf(signal)).withTimeStep(0.001);
    }
}
