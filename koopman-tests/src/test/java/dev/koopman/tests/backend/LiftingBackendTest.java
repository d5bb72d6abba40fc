package dev.koopman.tests.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.testkit.matrix.Matrices;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiftingBackendTest {
    private static final String DEFAULT = "koopman.backend";

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 7, 9})
    void aDenseMapLiftsWithoutTheDefaultBackend(int channels) {
        Matrix rows = Matrices.random(50, channels, false, 1);
        Matrix matrix = Matrices.random(3, channels, false, 2);
        Matrix expected = rows.times(matrix.transpose());
        AffineMap map = AffineMap.of(Channels.of(channels, 0), Channels.numbered("z", 3), matrix);

        String before = Objects.requireNonNullElse(System.setProperty(DEFAULT, "absent"), "");
        try {
            Matrix lifted = Trajectories.from(map.lift(Trajectory.of(rows)))
                    .episodes()
                    .get(0)
                    .states();
            assertThat(lifted.minus(expected).norm()).isLessThan(1e-15 * expected.norm());
        } finally {
            System.setProperty(DEFAULT, before);
        }
    }
}
