package org.example.plugin;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.testkit.ObservablesContract;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ChebyshevTest extends ObservablesContract {
    ChebyshevTest() {
        super("chebyshev", "chebyshev(degree=1)", "chebyshev(degree=6)");
    }

    @Test
    void theNthPolynomialOfACosineIsTheCosineOfNTimesTheAngle() {
        Lifting lifting = DataProfile.of(Channels.of(2, 0)).fit(Observables.parse("chebyshev(degree=3)"));
        double[] expected = Arrays.stream(new double[] {0.4, 1, 0.8, 1.2, 2, 3})
                .map(Math::cos)
                .toArray();
        assertArrayEquals(expected, lifting.lift(Math.cos(0.4), Math.cos(1)), 1e-15);
    }
}
