package dev.koopman.analytics.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.folds.Records;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CrossValidationTest {
    private static final Koopman PLAIN = Koopman.parse("identity", "edmd");

    @Test
    void theErrorIsThatOfAFreeRunOfTheOtherEpisodesModel() {
        Trajectories data = Trajectories.of(powers(0.9, 6), powers(0.5, 6));
        double[] all = data.episodes().stream()
                .flatMapToDouble(episode -> Arrays.stream(episode.states().column(0)))
                .toArray();
        double mean = Arrays.stream(all).average().orElseThrow();
        double variance =
                Arrays.stream(all).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
        double squares = IntStream.rangeClosed(1, 5)
                .mapToDouble(k -> Math.pow(Math.pow(0.9, k) - Math.pow(0.5, k), 2))
                .average()
                .orElseThrow();

        Validation validation =
                CrossValidation.create().withFolds(2).withMaxHistory(1).run(PLAIN, data);

        double expected = Math.sqrt(squares / variance);
        assertThat(validation.foldErrors()).containsExactly(new double[] {expected, expected}, within(1e-12));
        assertThat(validation.horizon()).isEqualTo(5);
    }

    @Test
    void anInstabilityThatOneStepWouldHideIsFound() {
        Trajectory steady = Trajectory.of(Matrix.of(400, 1, (k, c) -> k < 200 ? Math.pow(1.03, k) : 300));
        CrossValidation oneStep = CrossValidation.create().withFolds(2).withHorizon(1);
        assertThat(oneStep.run(PLAIN, steady).foldErrors()[1]).isInfinite();
        assertThat(oneStep.run(PLAIN, steady).hasSkill()).isFalse();
    }

    @Test
    void unitsDoNotChangeTheError() {
        Trajectory data = Records.oscillator(200, 0.3, 1);
        Trajectory scaled = Trajectory.of(data.states().times(1e-7)).withInputs(data.inputs());
        Koopman recipe = Koopman.parse("delay(count=3, inputs=true)", "edmd");
        assertThat(CrossValidation.create().run(recipe, scaled).error())
                .isCloseTo(CrossValidation.create().run(recipe, data).error(), within(1e-9));
    }

    @Test
    void theNaivePredictorIsTheBetterOfTwo() {
        Validation ramp = CrossValidation.create().withHorizon(1).run(PLAIN, Records.ramp(0, 100));
        assertThat(ramp.naivePredictor()).isEqualTo(Validation.NaivePredictor.LAST_VALUE);
        assertThat(ramp.naiveError()).isCloseTo(Math.sqrt(12.0 / (100 * 100 - 1)), within(1e-12));
        assertThat(CrossValidation.create().run(PLAIN, Records.noise(200, 1, 1)).naivePredictor())
                .isEqualTo(Validation.NaivePredictor.MEAN);
    }

    @Test
    void tooLittleDataOrHistoryIsRefused() {
        assertThatThrownBy(() -> CrossValidation.create().run(PLAIN, Records.ramp(0, 5)))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("too few rows");
        assertThatThrownBy(() -> CrossValidation.create()
                        .withMaxHistory(3)
                        .run(Koopman.parse("delay(count=3)", "edmd"), Records.noise(100, 1, 1)))
                .isInstanceOf(SpecException.class)
                .hasMessageContaining("starts from 4 rows");
    }

    private static Trajectory powers(double factor, int rows) {
        return Trajectory.of(Matrix.of(rows, 1, (k, channel) -> Math.pow(factor, k)));
    }
}
