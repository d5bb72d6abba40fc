package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitErrorsTest {
    @TempDir
    Path folder;

    @Test
    void aUselessFitSaysWhatToTryAndDelaysMendIt() {
        Path data = Run.csv(
                folder.resolve("masses.csv"),
                "a,b",
                600,
                k -> Math.cos(0.3 * k) + Math.cos(0.7 * k) + "," + (Math.cos(0.3 * k) - Math.cos(0.7 * k)));
        Path model = folder.resolve("model.kpm");

        Run poor = Run.ok("fit", data, "--json", "-o", model);

        assertThat(poor.err()).contains("delay", "offset", "--input", "search");
        assertThat(poor.number("/freeRunError"))
                .isCloseTo(Run.ok("score", model, data, "--json").number("/pooledNrmse"), withinPercentage(1));
        assertThat(poor.number("/oneStepError"))
                .isCloseTo(
                        Run.ok("score", model, data, "--horizon", 1, "--json").number("/pooledNrmse"),
                        withinPercentage(1));
        assertThat(Run.ok("fit", data, "--observables", "delay").err()).isEmpty();
        assertThat(Run.ok("fit", data, "--no-checks", "--json").json())
                .containsEntry("/freeRunError", "null")
                .doesNotContainValue("poor-fit");
    }

    @Test
    void theBestModelOfANoiseDrivenSeriesIsNotWarnedOf() {
        Random random = new Random(1);
        double[] x = {0};
        Path data = Run.csv(folder.resolve("series.csv"), "x", 20_000, k -> {
            x[0] = 0.8 * x[0] + random.nextGaussian();
            return String.valueOf(x[0]);
        });

        Run fit = Run.ok("fit", data);

        assertThat(fit.err()).isEmpty();
        assertThat(fit.out()).contains("white noise drives the system");
        // The innovation has √(1 − 0.8²) of the standard deviation, and 1,000 errors give that to about 3%.
        assertThat(Run.ok("fit", data, "--json").number("/oneStepError")).isCloseTo(0.6, within(0.05));
    }

    @Test
    void shortEpisodesAtTheNoiseFloorAreJudgedTogether() {
        Random random = new Random(2);
        Path data = Run.csv(
                folder.resolve("short.csv"),
                "episode,x",
                1200,
                k -> k / 6 + "," + ((k / 6 - 100) * Math.pow(0.9999, k % 6) + 0.1 * random.nextGaussian()));
        Path model = folder.resolve("model.kpm");

        assertThat(Run.ok("fit", data, "-o", model).err()).isEmpty();

        Run score = Run.ok("score", model, data, "--json");
        assertThat(score.number("/nrmse")).isGreaterThan(1);
        // The noise of the start and that of the row, over the deviation of 200 evenly spaced levels.
        assertThat(score.number("/pooledNrmse"))
                .isCloseTo(0.1 * Math.sqrt(2) / (200 / Math.sqrt(12)), withinPercentage(10));
        assertThat(Run.ok("score", model, data).out()).contains("Pooled over all of it");
    }
}
