package dev.koopman.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelLiftingTest {
    /** The state (4, 6) and the point (1, 2) are 5 apart, with the inner product 16. Values are scikit-learn's. */
    @ParameterizedTest
    @CsvSource({
        "gaussian, 0, 0.45783336177161427",
        "matern, 0.5, 0.2865047968601901",
        "matern, 1.5, 0.36316776538540185",
        "matern, 2.5, 0.39105622951932223",
        "polynomial, 0, 3.375",
        "linear, 0, 16"
    })
    void eachKernelFollowsItsFormula(String function, double nu, double expected) {
        Lifting lifting = Lifting.restore(
                SavedPart.builder("kernel", 1)
                        .text("kernel", function)
                        .array("points", Matrix.of(new double[][] {{1, 2}, {0, -0.5}}))
                        .number("lengthScale", 4)
                        .number("nu", nu)
                        .number("offset", 0.5)
                        .number("degree", 3)
                        .build(),
                Channels.of(2, 1));

        assertThat(lifting.lift(4, 6)[0]).isCloseTo(expected, within(1e-14));
        Liftings.assertOneResult(lifting);
        Liftings.assertExactPullBack(lifting, 0.3, -0.7);
        Liftings.assertExactPullBack(lifting, 0, -0.5);
        Liftings.assertExactPullBack(lifting, 2, -1);
        Liftings.assertRowsAllocateNothing(lifting);
    }
}
