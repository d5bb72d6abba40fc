package dev.koopman.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class LinearSystemsTest {
    @Test
    void thePlaneMapTakesOneStepARowWhateverTheTimeStep() {
        assertThat(Linear2d.create().simulate(new double[] {1, 2}, 0.1, 2).state(2))
                .containsExactly(new double[] {0.49, 0.98}, within(1e-15));
    }

    @Property(seed = "1", tries = 20)
    void aRandomModelIsStableAndHasTheEigenvaluesThatItOffers(
            @ForAll @IntRange(min = 1, max = 9) int states, @ForAll int seed) {
        RandomLinear system =
                RandomLinear.create().withStates(states).withInputs(0).withSeed(seed);
        List<Complex> eigenvalues = system.eigenvalues(1);
        assertThat(eigenvalues)
                .hasSize(states)
                .allMatch(value -> value.abs() < 1)
                .isSortedAccordingTo(Comparator.comparingDouble(value -> -value.abs()));
        // The traces of the first n powers determine the spectrum.
        for (int power = 1; power <= states; power++) {
            double sum = 0;
            for (Complex value : eigenvalues) {
                sum += value.log().times(power).exp().real();
            }
            assertThat(dense(system.a()).power(power).getTrace()).isCloseTo(sum, within(1e-12));
        }
    }

    @Test
    void aRandomModelStartsFromItsStateAndShowsItsOutputs() {
        RandomLinear system = RandomLinear.create().withStates(3).withInputs(2).withOutputs(5);
        double[] start = {1, -2, 3};
        Trajectory run = Experiment.of(system)
                .withStarts(start)
                .withSteps(1)
                .withInput(InputSignal.random(1))
                .run()
                .episodes()
                .get(0);
        RealMatrix next = dense(system.a())
                .multiply(dense(Matrix.columnOf(start)))
                .add(dense(system.b())
                        .multiply(dense(Matrix.columnOf(run.inputs().row(0)))));
        assertThat(run.state(1))
                .containsExactly(dense(system.c()).multiply(next).getColumn(0), within(1e-13));
        assertThat(system.a())
                .isEqualTo(RandomLinear.create().withStates(3).withInputs(1).a())
                .isNotEqualTo(system.withSeed(1).a());
    }

    @Test
    void theTorusWithEveryWaveIsPushedAtItsCentreAlone() {
        // All waves of an odd grid sum to a spike less its mean; the centre lies between four points.
        Matrix push = Torus.create().withPoints(5).withModes(12).b(1e-9).times(1e9);
        DoubleUnaryOperator spike = i -> Math.sin(5 * Math.PI * (i / 5 - 0.5)) / Math.sin(Math.PI * (i / 5 - 0.5));
        for (int i = 0; i < 5; i++) {
            for (int j = 0; j < 5; j++) {
                assertThat(push.get(5 * i + j, 0))
                        .isCloseTo(spike.applyAsDouble(i) * spike.applyAsDouble(j) - 1, within(1e-6));
            }
        }
        assertThatThrownBy(() -> Torus.create().withPoints(5).withModes(13))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("at most 12 modes");
    }

    @Test
    void theTorusUnderAHeldInputDoesNotDependOnTheOutputStep() {
        Experiment held =
                Experiment.of(Torus.create().withPoints(8).withModes(5)).withInput(InputSignal.square(1, 100));
        assertThat(held.withTimeStep(0.1).withSteps(10).run().episodes().get(0).state(10))
                .containsExactly(
                        held.withTimeStep(1)
                                .withSteps(1)
                                .run()
                                .episodes()
                                .get(0)
                                .state(1),
                        within(1e-12));
    }

    @Test
    void theTorussNoiseHasItsDeviation() {
        Matrix field =
                Torus.create().withNoise(0.3).simulate(new double[10], 1, 0).states();
        assertThat(field.norm() / 128).isCloseTo(0.3, withinPercentage(3));
    }

    private static RealMatrix dense(Matrix matrix) {
        return MatrixUtils.createRealMatrix(matrix.toArray());
    }
}
