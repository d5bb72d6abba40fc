package dev.koopman.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import dev.koopman.api.system.SystemProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OdeSystemsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 100})
    void theFlowsMatchSciPyWhateverTheOutputStep(int steps) {
        // solve_ivp with DOP853 at rtol=1e-13, to t = 1, under an input of 0.5 where there is one.
        assertThat(Lorenz.create()
                        .simulate(new double[] {1, 2, 3}, 1.0 / steps, steps)
                        .state(steps))
                .containsExactly(new double[] {-9.53181824888, -7.62041084112, 30.52625152839}, within(1e-8));
        assertThat(forced(VanDerPol.create(), steps))
                .containsExactly(new double[] {-0.92952447524, 0.13595274986}, within(1e-9));
        assertThat(forced(Duffing.create().withDamping(0.3).withAlpha(-2).withBeta(1.5), steps))
                .containsExactly(new double[] {0.01608913671, -0.02333921776}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"-0.05, -1", "-0.5, -1", "-0.5, -1.0000000001", "0.3, 0.1", "-0.1, -2000"})
    void theSlowManifoldsClosedFormSolvesItsEquationsAtResonanceToo(double mu, double lambda) {
        DynamicalSystem integrated = CustomSystem.of(2, 0, (x, u, derivative) -> {
            derivative[0] = mu * x[0];
            derivative[1] = lambda * (x[1] - x[0] * x[0]);
        });
        double[] start = {1.5, -0.5};
        assertThat(SlowManifold.create()
                        .withMu(mu)
                        .withLambda(lambda)
                        .simulate(start, 0.5, 4)
                        .state(4))
                .containsExactly(integrated.simulate(start, 0.5, 4).state(4), within(1e-9));
    }

    @Test
    void theSlowManifoldOffersItsThreeEigenvalues() {
        assertThat(SlowManifold.create().continuousEigenvalues())
                .containsExactly(Complex.of(-0.05), Complex.of(-0.1), Complex.of(-1));
        assertThat(SlowManifold.create().eigenvalues(2).get(2).real()).isCloseTo(Math.exp(-2), within(1e-15));
        assertThat(Lorenz.create().eigenvalues(2)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-15, 1, 1e12})
    void aCustomSystemFeelsEachInputOverItsStepInAnyUnitOfTime(double unit) {
        DynamicalSystem lag = CustomSystem.of(1, 1, (x, u, derivative) -> derivative[0] = (u[0] - x[0]) / unit);
        Trajectory run = Experiment.of(lag)
                .withTimeStep(unit)
                .withSteps(20)
                .withInput(InputSignal.random(1))
                .run()
                .episodes()
                .get(0);
        for (int row = 0; row < 20; row++) {
            double input = run.inputs().get(row, 0);
            assertThat(run.state(row + 1)[0]).isCloseTo(input + (run.state(row)[0] - input) / Math.E, within(1e-10));
        }
    }

    @Test
    void aSingularityOrAnUndefinedDerivativeStopsTheRun() {
        DynamicalSystem square = CustomSystem.of(1, 0, (x, u, derivative) -> derivative[0] = x[0] * x[0]);
        assertThatThrownBy(() -> square.simulate(new double[] {1}, 0.3, 10))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("by t = 1.2");
        DynamicalSystem root = CustomSystem.of(1, 0, (x, u, derivative) -> derivative[0] = Math.sqrt(x[0]));
        assertThatThrownBy(() -> root.simulate(new double[] {-1}, 0.3, 10))
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("by t = 0.3");
    }

    @Test
    void allTwelveParseBackAndRunFromStandardRandomAndZeroStarts() {
        assertThat(Registry.current().providers(SystemProvider.class))
                .hasSize(12)
                .allSatisfy(provider -> {
                    DynamicalSystem system = DynamicalSystem.parse(provider.name());
                    assertThat(DynamicalSystem.parse(system.toString())).isEqualTo(system);
                    assertThat(Experiment.of(system)
                                    .withEpisodes(2)
                                    .withSteps(2)
                                    .run()
                                    .episodes())
                            .extracting(Trajectory::states)
                            .hasSize(2)
                            .doesNotHaveDuplicates();
                    assertThat(system.simulate(new double[system.stateSize()], 1, 1)
                                            .states()
                                            .norm()
                                    == 0)
                            .as("only the reactor, in kelvin, does not rest at zero")
                            .isEqualTo(!(system instanceof Reactor));
                });
    }

    private static double[] forced(DynamicalSystem system, int steps) {
        return Experiment.of(system)
                .withStarts(new double[] {0.4, -0.9})
                .withTimeStep(1.0 / steps)
                .withSteps(steps)
                .withInput(InputSignal.of(Matrix.of(steps, 1, (i, j) -> 0.5)))
                .run()
                .episodes()
                .get(0)
                .state(steps);
    }
}
