package dev.koopman.tests.dictionaries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import dev.koopman.observables.Rbf;
import dev.koopman.regression.Edmdc;
import dev.koopman.systems.VanDerPol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The benchmark of Korda and Mezić (2018): one linear model for the whole basin of a forced limit cycle. */
class ForcedVanDerPolTest {
    private static final Experiment EXPERIMENT =
            Experiment.of(VanDerPol.create()).withTimeStep(0.01);
    private static final Trajectories UNSEEN = EXPERIMENT
            .withEpisodes(100)
            .withSteps(300)
            .withRandomStarts(-0.7, 0.7)
            .withInput(InputSignal.of(Matrix.of(301, 1, (step, input) -> step / 30 % 2 == 0 ? 1 : -1)))
            .withSeed(1)
            .run();

    @Test
    void aHundredThinPlateFunctionsKeepTheErrorUnderFortyPercent() {
        Trajectories training = training(1000);
        Rbf thinPlates = Rbf.ofKind(Rbf.Kind.THIN_PLATE).withCount(100).withCenters(Rbf.Placement.UNIFORM);

        assertThat(meanRelativeError(Koopman.of(thinPlates, Edmdc.create()).fit(training)))
                .isLessThan(0.40);
        assertThat(meanRelativeError(Koopman.parse("identity", "edmdc").fit(training)))
                .isGreaterThan(0.45);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rbf", "rbf(kind=inverse-multiquadric)", "fourier"})
    void defaultWidthsBeatTheLinearModel(String observables) {
        Trajectories training = training(100);

        assertThat(meanRelativeError(Koopman.parse(observables, "edmdc").fit(training)))
                .isLessThan(0.9
                        * meanRelativeError(Koopman.parse("identity", "edmdc").fit(training)));
    }

    private static Trajectories training(int episodes) {
        return EXPERIMENT
                .withEpisodes(episodes)
                .withSteps(200)
                .withRandomStarts(-1, 1)
                .withInput(InputSignal.random(1))
                .run();
    }

    private static double meanRelativeError(KoopmanModel model) {
        return UNSEEN.episodes().stream()
                .mapToDouble(truth ->
                        model.simulate(truth).states().minus(truth.states()).norm()
                                / truth.states().norm())
                .average()
                .orElseThrow();
    }
}
