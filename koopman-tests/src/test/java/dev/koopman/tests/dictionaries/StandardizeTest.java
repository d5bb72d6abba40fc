package dev.koopman.tests.dictionaries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StandardizeTest {
    @Test
    void withoutCentringALinearSystemKeepsItsEigenvalues() {
        Trajectory data =
                Trajectory.of(Matrix.of(30, 2, (k, j) -> j == 0 ? 300 * Math.pow(0.8, k) : 1e-6 * Math.pow(0.7, k)));
        KoopmanModel model = KoopmanModel.restore(
                Koopman.parse("standardize(center=false)", "edmd").fit(data).save());

        assertThat(model.a().minus(Matrix.diagonal(0.8, 0.7)).norm()).isLessThan(1e-12);
        assertThat(DataProfile.of(model.lifting().lift(data)).statistics().variance())
                .containsExactly(new double[] {1, 1}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(doubles = {271.35, -1e-6, 1e9})
    void aChannelThatVariesByARoundingStepIsConstant(double level) {
        assertConstant(level, Math.nextUp(level));
        assertConstant((float) level, Math.nextUp((float) level));
    }

    @Test
    void aSmallSignalOnALargeLevelIsNot() {
        Lifting lifting = DataProfile.of(alternating(1e9, 1e9 + 0x1p-10)).fit(Observables.parse("standardize"));
        assertThat(lifting.lift(1, 1e9)[1]).isCloseTo(-1, within(1e-3));
    }

    private static void assertConstant(double low, double high) {
        KoopmanModel model = Koopman.parse("standardize", "edmd").fit(alternating(low, high));
        assertThat(model.lifting().lift(1, high)[1]).isCloseTo(Math.signum(low), within(1e-6));
        assertThat(model.warnings()).extracting(Warning::code).contains("constant-channel");
    }

    private static Trajectory alternating(double low, double high) {
        return Trajectory.of(Matrix.of(30, 2, (k, j) -> j == 0 ? Math.pow(0.8, k) : k % 2 == 0 ? low : high));
    }
}
