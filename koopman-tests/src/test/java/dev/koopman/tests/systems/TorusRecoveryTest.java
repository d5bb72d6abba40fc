package dev.koopman.tests.systems;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import dev.koopman.systems.Torus;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The data is exactly linear and of rank 10, so only rounding is left. */
class TorusRecoveryTest {
    private static final Torus TORUS = Torus.create().withPoints(32).withModes(5);

    @Test
    void dmdRecoversTheFrequenciesAndTheDamping() {
        assertSpectrum(Koopman.parse("identity", "dmd(rank=10)")
                .fit(Experiment.of(TORUS).source()));
    }

    @Test
    void dmdcRecoversTheActuatorAndTheUnforcedSpectrum() {
        DataSource forced =
                Experiment.of(TORUS).withInput(InputSignal.random(1)).source();
        KoopmanModel model =
                Koopman.parse("identity", "dmdc(rank=11, outputRank=10)").fit(forced);

        Matrix actuator = TORUS.b(model.timeStep());
        assertThat(model.c().times(model.b()).minus(actuator).norm()).isLessThan(1e-9 * actuator.norm());
        assertSpectrum(model);
    }

    private static void assertSpectrum(KoopmanModel model) {
        List<Complex> found = model.spectrum().continuousEigenvalues();
        assertThat(found).hasSize(10);
        for (Complex exact : TORUS.continuousEigenvalues()) {
            assertThat(found).anyMatch(rate -> rate.minus(exact).abs() < 1e-9, "near " + exact);
        }
    }
}
