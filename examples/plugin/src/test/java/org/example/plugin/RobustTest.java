package org.example.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Complex;
import dev.koopman.testkit.RegressorContract;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RobustTest extends RegressorContract {
    RobustTest() {
        super("robust");
    }

    @Test
    void spikesInOneRowOfTwentyLeaveTheEigenvalueAlone() {
        double[][] rows = new double[200][];
        Arrays.setAll(rows, k -> new double[] {Math.cos(0.3 * k) + (k % 20 == 7 ? 3 : 0), Math.sin(0.3 * k)});
        Complex found = Koopman.parse("chebyshev(degree=1)", "robust")
                .fit(Trajectory.of(rows))
                .spectrum()
                .eigenvalues()
                .get(0);
        assertEquals(1, found.abs(), 1e-9);
        assertEquals(0.3, Math.abs(found.arg()), 1e-9);
    }
}
