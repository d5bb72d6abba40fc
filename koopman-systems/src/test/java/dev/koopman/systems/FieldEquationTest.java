package dev.koopman.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.system.Experiment;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each internal step errs by under 1e-9 of the field, and these runs take up to some hundreds of them. */
class FieldEquationTest {
    @ParameterizedTest
    @CsvSource({"128, 0.1, 20", "125, 2, 1"})
    void burgersFollowsColeHopfWhateverTheOutputStep(int points, double timeStep, int steps) {
        Burgers system = Burgers.create().withViscosity(0.2).withPoints(points).withLength(2 * Math.PI);
        // u = −2ν φ_x / φ, where φ = 1.1 + exp(−ν t) cos x solves the heat equation.
        Matrix exact = field(
                        system,
                        timeStep,
                        steps,
                        (t, x) -> Complex.of(0.4 * Math.sin(x) / (1.1 * Math.exp(0.2 * t) + Math.cos(x))))
                .realPart();
        assertThat(relativeError(system.simulate(exact.row(0), timeStep, steps), exact))
                .isLessThan(1e-7);
    }

    @Test
    void schroedingerCarriesAMovingSoliton() {
        Schroedinger system = Schroedinger.create().withPoints(256).withLength(50);
        Matrix exact = field(
                system, 0.5, 4, (t, x) -> Complex.polar(1 / Math.cosh(x - 0.7 * t), 0.7 * x + (1 - 0.49) * t / 2));
        assertThat(relativeError(system.simulate(Trajectory.of(exact).state(0), 0.5, 4), exact))
                .isLessThan(1e-7);
    }

    @Test
    void schroedingersBreatherKeepsItsMassAndPeaksAtFour() {
        Matrix field =
                Experiment.of(Schroedinger.create()).run().episodes().get(0).states();
        double[] norms = field.transpose().columnNorms();
        assertThat(Arrays.stream(norms)).hasSize(201).allMatch(norm -> Math.abs(norm / norms[0] - 1) < 1e-6);
        // That is on the whole line; the domain cuts off tails of 0.03.
        assertThat(field.entry(100, 128).abs()).isCloseTo(4, within(0.03));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5, 6})
    void aSmallWaveOfKuramotoSivashinskyGrowsAtItsLinearRate(int wave) {
        KuramotoSivashinsky system =
                KuramotoSivashinsky.create().withNu(0.8).withPoints(32).withLength(8 * Math.PI);
        double k = wave / 4.0;
        Matrix exact = field(
                        system,
                        0.5,
                        4,
                        (t, x) -> Complex.of(1e-10 * Math.exp((k * k - 0.8 * k * k * k * k) * t) * Math.cos(k * x)))
                .realPart();
        assertThat(relativeError(system.simulate(exact.row(0), 0.5, 4), exact)).isLessThan(1e-8);
    }

    @Test
    void chaosStaysBoundedAndRealOverOneVeryLongOutputStep() {
        Trajectory run = Experiment.of(
                        KuramotoSivashinsky.create().withPoints(32).withLength(22))
                .withTimeStep(300)
                .withSteps(1)
                .run()
                .episodes()
                .get(0);
        assertThat(Arrays.stream(run.state(1)).map(Math::abs).max().orElseThrow())
                .isBetween(0.5, 4.0);
    }

    @Test
    void ginzburgLandauCarriesAPlaneWave() {
        GinzburgLandau system = GinzburgLandau.create()
                .withTau(0.08)
                .withKappa(-0.01)
                .withGamma(-0.1)
                .withBeta(0.66)
                .withNu(-0.07)
                .withSigma(-0.1)
                .withPoints(16)
                .withLength(Math.PI);
        // With k = 2 and p = |u|², the gain γ − 4τ + 16κ + β p + σ p² vanishes and the phase turns at −2 + p + ν p².
        double power = (0.66 + Math.sqrt(0.66 * 0.66 - 4 * 0.1 * 0.58)) / 0.2;
        Matrix exact = field(
                system,
                0.25,
                4,
                (t, x) -> Complex.polar(Math.sqrt(power), 2 * x + (power - 2 - 0.07 * power * power) * t));
        assertThat(relativeError(system.simulate(Trajectory.of(exact).state(0), 0.25, 4), exact))
                .isLessThan(1e-7);
    }

    @Test
    void productsOfShortWavesDoNotAliasOntoLongOnes() {
        // The square of wave 7 is wave 14, which 16 points would take for wave 2. Without it the wave only diffuses.
        Burgers system = Burgers.create().withPoints(16).withLength(2 * Math.PI);
        Matrix exact = field(system, 0.1, 2, (t, x) -> Complex.of(Math.exp(-4.9 * t) * Math.sin(7 * x)))
                .realPart();
        assertThat(relativeError(system.simulate(exact.row(0), 0.1, 2), exact)).isLessThan(1e-12);
    }

    @Test
    void aFieldThatBlowsUpStopsAtTheRightTime() {
        // A flat field of 1 with (|u|²)' = 2 |u|⁶ is infinite at t = 1/4.
        GinzburgLandau system = GinzburgLandau.create()
                .withTau(0)
                .withKappa(0)
                .withGamma(0)
                .withBeta(0)
                .withNu(0)
                .withSigma(1)
                .withPoints(8)
                .withLength(0.1);
        double[] flat = DoubleStream.generate(() -> 1).limit(8).toArray();
        assertThatThrownBy(() -> system.simulate(flat, 0.1, 10))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("by t = 0.3");
    }

    private static Matrix field(
            FieldEquation system, double timeStep, int steps, BiFunction<Double, Double, Complex> at) {
        double[] grid = system.grid();
        return Matrix.ofComplex(steps + 1, grid.length, (i, j) -> at.apply(i * timeStep, grid[j]));
    }

    private static double relativeError(Trajectory run, Matrix exact) {
        return run.states().minus(exact).norm() / exact.norm();
    }
}
