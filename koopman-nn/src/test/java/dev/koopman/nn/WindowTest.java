package dev.koopman.nn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Trajectory;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class WindowTest {
    @Test
    void theHorizonGrowsFromOneStepToTheLookahead() {
        assertThat(Training.horizons(1)).containsExactly(1);
        assertThat(Training.horizons(16)).containsExactly(1, 4, 16);
        assertThat(Training.horizons(50)).containsExactly(1, 4, 14, 50);
    }

    @Property(seed = "1", tries = 30)
    void atTheFullHorizonEveryPairIsInAWindow(@ForAll long seed) {
        Random random = new Random(seed);
        int horizon = 1 + random.nextInt(60);
        List<TrainingData.Episode> episodes = TrainingData.read(
                        Samples.linear(false, random.ints(6, 1, 400).toArray()))
                .normalised(new double[0]);
        List<Window> windows = Window.over(episodes, horizon, horizon);
        for (TrainingData.Episode episode : episodes) {
            assertThat(windows.stream()
                            .filter(window -> window.episode().equals(episode))
                            .flatMapToInt(window -> IntStream.range(window.start(), window.start() + window.steps()))
                            .distinct()
                            .toArray())
                    .isEqualTo(IntStream.range(0, episode.steps()).toArray());
        }
    }

    @Test
    void aRowCountsWithTheLeastWeightOnTheWayToIt() {
        Trajectory weighted = Samples.linear(false, 4).episodes().get(0).withWeights(3, 4, 2, 5, 1);
        TrainingData.Episode episode =
                TrainingData.read(weighted).normalised(new double[0]).get(0);
        assertThat(new Window(episode, 0, 4).weights()).containsExactly(3, 3, 3, 2, 2);
    }
}
