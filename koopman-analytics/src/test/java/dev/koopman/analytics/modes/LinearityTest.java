package dev.koopman.analytics.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.Examples;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinearityTest {
    private static final KoopmanModel DIAGONAL = KoopmanModel.of(Dynamics.discrete(Matrix.diagonal(1, 0.5)), 1);

    @ParameterizedTest
    @MethodSource("dev.koopman.analytics.Examples#everyKind")
    void eigenfunctionsOfAnExactModelEvolveLinearly(Examples.Exact exact) {
        double[] errors =
                Linearity.of(exact.model(), Examples.once(exact.data())).errors();

        assertThat(Arrays.stream(errors).filter(error -> !Double.isNaN(error)).toArray())
                .hasSizeGreaterThan(1);
        assertThat(IntStream.range(0, errors.length).filter(j -> errors[j] > (exact.isSmeared(j) ? 1e-6 : 1e-10)))
                .isEmpty();
    }

    @Test
    void theErrorIsTheLargestDeviationOverTheSizeAveragedOverEpisodes() {
        Trajectories data = Trajectories.of(new double[][][] {{{3, 8}, {4, 4}, {6, 2}}, {{1, 2}, {2, 1}}});
        Linearity linearity = Linearity.of(DIAGONAL, data);

        assertThat(linearity.errors()).containsExactly(new double[] {(3 / Math.sqrt(12.5) + 1) / 2, 0}, within(1e-14));
        assertThat(linearity.ranking()).containsExactly(1, 0);
        assertThat(linearity.table().column("mode")).containsExactly(2, 1);
        assertThat(Linearity.of(DIAGONAL, data.withWeights(new double[][] {{0, 0, 0}, {2, 2}}))
                        .errors()[0])
                .isCloseTo(1, within(1e-14));
    }

    @Test
    void anEpisodeLongerThanABatchIsFollowedFromItsStart() {
        int rows = 5000;
        Trajectory ramp = Trajectory.of(Matrix.of(rows, 2, (k, j) -> j == 0 ? k : 0));
        double size = Math.sqrt((rows - 2.0) * (2 * rows - 3) / 6);

        double[] errors = Linearity.of(DIAGONAL, ramp).errors();

        assertThat(errors[0]).isCloseTo((rows - 1) / size, within(1e-10));
        assertThat(errors[1]).as("an eigenfunction that vanishes").isNaN();
    }

    @Test
    void anOverflowingModeIsInfinitelyWrong() {
        KoopmanModel growing = KoopmanModel.of(Dynamics.discrete(Matrix.diagonal(10)), 1);

        assertThat(Linearity.of(growing, Trajectory.of(Matrix.of(1000, 1, (k, j) -> 1)))
                        .errors()[0])
                .isInfinite();
    }

    @Test
    void channelsAreFoundByName() {
        Trajectory swapped =
                Trajectory.of(new double[][] {{8, 3}, {4, 3}, {2, 3}}).withStateNames("x2", "x1");

        assertThat(Linearity.of(DIAGONAL, swapped).errors()).containsExactly(0, 0);
    }

    @Test
    void badDataIsRefusedWithItsPlace() {
        assertThatThrownBy(() ->
                        Linearity.of(DIAGONAL, Trajectory.of(new double[][] {{1, 1}, {1, 1}, {1, Double.NaN}})))
                .isInstanceOf(DataException.class)
                .hasMessage("episode 1, row 3: x2 is missing or not finite");
        assertThatThrownBy(() -> Linearity.of(DIAGONAL, Trajectory.of(new double[][] {{1, 1}})))
                .hasMessageContaining("too few rows");
        assertThatThrownBy(() -> Linearity.of(
                        DIAGONAL, Trajectory.of(new double[][] {{1, 1}, {1, 1}}).withTimeStep(2)))
                .hasMessageContaining("time step");
    }
}
