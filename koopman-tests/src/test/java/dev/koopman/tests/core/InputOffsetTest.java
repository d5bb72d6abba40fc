package dev.koopman.tests.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import org.junit.jupiter.api.Test;

class InputOffsetTest {
    @Test
    void anOffsetIsAddedToEveryKindOfSignal() {
        assertShifted(InputSignal.random(2, 3), InputSignal.random(2, 3, -3));
        assertShifted(InputSignal.parse("sine"), InputSignal.parse("sine(offset=-3)"));
        assertShifted(InputSignal.parse("square"), InputSignal.parse("square(offset=-3)"));
    }

    private static void assertShifted(InputSignal centred, InputSignal shifted) {
        Matrix plain = inputs(centred);
        assertThat(inputs(shifted)).isEqualTo(Matrix.of(plain.rows(), 1, (k, j) -> plain.get(k, j) - 3));
    }

    private static Matrix inputs(InputSignal signal) {
        Experiment experiment =
                Experiment.of(DynamicalSystem.parse("duffing")).withSteps(40).withInput(signal);
        return Trajectories.from(experiment.source()).episodes().get(0).inputs();
    }
}
