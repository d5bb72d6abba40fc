package dev.koopman.tests.core;

import static dev.koopman.tests.core.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.differentiation.Stretch;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A local method takes a long episode in stretches, and nothing shows where they were cut. */
class LongEpisodeTest {
    private static final int CHANNELS = 40;
    private static final int ROWS = 4000;
    private static final Koopman GENERATOR = Koopman.parse("identity", "generator(derivative=finite-difference)");

    @ParameterizedTest
    @ValueSource(strings = {"finite-difference", "finite-difference(order=4)", "savitzky-golay(window=21)"})
    void theStretchesGiveTheDerivativesOfTheWhole(String spec) {
        Differentiator method = Differentiator.parse(spec);
        Random random = new Random(1);
        Trajectory even = Trajectory.of(Samples.gaussian(random, ROWS, CHANNELS, false));
        double[] jittered = IntStream.range(0, ROWS)
                .mapToDouble(row -> row + 0.5 * random.nextDouble())
                .toArray();
        for (Trajectory episode : List.of(even, even.withTimes(jittered))) {
            Trajectories data = Trajectories.of(episode, episode.rowRange(0, 30));
            List<Integer> lengths = new ArrayList<>();
            Stretch.forEach(data, method, stretch -> lengths.add(stretch.rows().rows()));
            assertThat(lengths).hasSizeGreaterThan(3).allMatch(length -> length < ROWS / 2);

            List<Trajectory> streamed =
                    Trajectories.from(method.differentiate(data)).episodes();
            assertThat(streamed).extracting(Trajectory::rows).containsExactly(ROWS, 30);
            assertClose(streamed.get(0).table(), method.differentiate(episode).table(), 1e-13);
        }
    }

    @Test
    void aBadValueIsPlacedInTheWholeEpisode() {
        DataSource data = Trajectory.of(Matrix.of(ROWS, CHANNELS, (i, j) -> i == 3500 && j == 1 ? Double.NaN : i));
        assertThatThrownBy(() -> Trajectories.from(
                        Differentiator.parse("finite-difference").differentiate(data)))
                .hasMessageContaining("row 3501, channel \"x2\"");
    }

    /** On data that follows no law, every row that was lost, repeated or misweighted would change the fit. */
    @Test
    void aGeneratorIsTheWeightedLeastSquaresFitOfTheWhole() {
        Random random = new Random(2);
        Trajectory data = Trajectory.of(Samples.gaussian(random, ROWS, CHANNELS, false))
                .withWeights(random.doubles(ROWS, 0.5, 2).toArray());
        double[] roots = Arrays.stream(data.weights()).map(Math::sqrt).toArray();
        Matrix slopes =
                Differentiator.parse("finite-difference").differentiate(data).states();
        Matrix expected = LinearAlgebra.standard()
                .leastSquares(data.states().scaleRows(roots), slopes.scaleRows(roots))
                .coefficients();
        assertClose(GENERATOR.fit(data).a(), expected.transpose(), 1e-11);
    }

    /** A column of weights makes the stretches shorter, and ones change nothing else. */
    @Test
    void heldInputsGiveOneFitWhereverTheCutsFall() {
        Random random = new Random(3);
        Trajectory data = Trajectory.of(Samples.gaussian(random, ROWS, CHANNELS, false))
                .withInputs(Samples.gaussian(random, ROWS, 2, false));
        assertClose(
                GENERATOR.fit(data.withWeights(data.weights())).dynamics().stacked(),
                GENERATOR.fit(data).dynamics().stacked(),
                1e-11);
    }
}
