package dev.koopman.tests.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Spec;
import dev.koopman.regression.Generator;
import org.junit.jupiter.api.Test;

class OwnDifferentiatorTest {
    /** Claims that everything decays at one rate. No provider offers it. */
    private record Decay(double rate) implements Differentiator {
        @Override
        public Spec spec() {
            return Spec.named("decay");
        }

        @Override
        public Matrix estimate(Matrix values, double[] times) {
            return values.times(-rate);
        }
    }

    @Test
    void aRegressorUsesADifferentiatorThatTheRegistryDoesNotKnow() {
        Trajectory data = Trajectory.of(new double[][] {{1}, {3}, {2}, {5}}).withTimeStep(0.1);
        KoopmanModel model = Koopman.of(
                        Generator.create().withDerivative(new Decay(7)).withRidge(0))
                .fit(data);

        assertThat(KoopmanModel.restore(model.save()).a().get(0, 0)).isCloseTo(-7, within(1e-13));
    }
}
