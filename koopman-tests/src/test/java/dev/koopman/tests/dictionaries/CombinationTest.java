package dev.koopman.tests.dictionaries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Scoring;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import dev.koopman.regression.Edmd;
import dev.koopman.regression.Kdmd;
import dev.koopman.regression.Kernel;
import dev.koopman.systems.VanDerPol;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CombinationTest {
    /** The step is long, so that a delay is no near copy of the state: a kernel matrix squares the condition number. */
    private static final Trajectories DATA = Experiment.of(VanDerPol.create())
            .withTimeStep(0.4)
            .withEpisodes(5)
            .withSteps(60)
            .withRandomStarts(-1, 1)
            .withInput(InputSignal.random(1))
            .run();

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            rbf(count=4) + fourier(count=2) + custom(terms=["x1*x2"]) + delay(count=1); 13
            delay(count=2, inputs=true) | standardize | rbf(count=5);                   13
            fourier(count=1) | delay(count=2) | custom(terms=["tanh(x7)"]);             13
            custom(terms=["x1^2*x2"]) | rbf(kind=thin-plate, count=3) + delay(count=1); 9
            """)
    void dictionariesCombineWithHistoryAndSurviveSaving(String observables, int features) {
        KoopmanModel model = Koopman.parse(observables, "edmdc").fit(DATA);
        Trajectory episode = DATA.episodes().get(0);

        assertThat(model.lifting().size()).isEqualTo(features);
        assertThat(model.score(DATA, Scoring.horizon(1)).nrmse())
                .isLessThan(Koopman.parse("identity", "edmdc")
                        .fit(DATA)
                        .score(DATA, Scoring.horizon(1))
                        .nrmse());
        assertThat(KoopmanModel.restore(model.save()).simulate(episode).states())
                .isEqualTo(model.simulate(episode).states());
    }

    @Test
    void kernelDmdFollowsDelaysAndPredictsInTheUsersUnits() {
        Observables delays = Observables.parse("delay(count=1) | standardize");
        double expected = Koopman.of(delays.then(Observables.parse("polynomial(degree=2)")), Edmd.create())
                .fit(DATA)
                .score(DATA, Scoring.horizon(3))
                .rmse();

        for (Kdmd kdmd : List.of(
                Kdmd.ofKernel(Kernel.polynomial().withDegree(2)),
                Kdmd.ofKernel(Kernel.polynomial().withDegree(2)).withLandmarks(60))) {
            KoopmanModel model =
                    KoopmanModel.restore(Koopman.of(delays, kdmd).fit(DATA).save());
            assertThat(model.score(DATA, Scoring.horizon(3)).rmse()).isCloseTo(expected, within(1e-6 * expected));
        }
    }

    @Test
    void dictionariesOfOneKindHaveFeaturesOfDifferentNames() {
        Trajectory data = Trajectory.of(new double[][] {{0}, {1}, {3}, {2}});
        Lifting lifting = DataProfile.of(data)
                .fit(Observables.parse(
                        "rbf(centers=[[0]], shape=1) + rbf(centers=[[1]], shape=1) + rbf(centers=[[2]], shape=1)"));

        assertThat(Lifting.restore(lifting.save(), lifting.channels()).output().state())
                .containsExactly("x1", "gaussian_1", "gaussian_1#2", "gaussian_1#3");
        assertThat(lifting.lift(0)).containsExactly(new double[] {0, 1, Math.exp(-1), Math.exp(-4)}, within(1e-15));
    }
}
