package dev.koopman.regression;

import static dev.koopman.regression.Samples.assertClose;
import static dev.koopman.regression.Samples.gaussian;
import static dev.koopman.regression.Samples.noisy;
import static dev.koopman.regression.Samples.rotation;
import static dev.koopman.regression.Samples.run;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamingTest {
    private static Trajectory episode(int seed, boolean driven) {
        Matrix states = run(rotation(0.97, 0.4), gaussian(2, 1, seed), 40).times(gaussian(2, 14, 1));
        Trajectory episode = Trajectory.of(noisy(states, 0.02, seed + 10L));
        return driven ? episode.withInputs(gaussian(40, 1, seed + 20L)) : episode;
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "dmd(rank=optimal); false",
                "dmd(rank=2, tlsRank=2); false",
                "dmd(rank=2, svd=randomized); false",
                "fbdmd(rank=2); false",
                "mpedmd; false",
                "dmdc(rank=3, outputRank=2); true",
                "bilinear; true",
                "pidmd(structure=symmetric); true",
                "stable(radius=0.95); true"
            })
    void anAccumulatorGivesTheModelOfTheWholeData(String regressor, boolean driven) {
        Trajectory first = episode(2, driven);
        Trajectory second = episode(3, driven);
        Koopman recipe = Koopman.parse("identity", regressor);
        KoopmanModel whole = recipe.fit(Trajectories.of(first, second));
        KoopmanModel streamed =
                recipe.accumulator(first.schema()).add(second).add(first).model();
        assertClose(streamed.simulate(first).states(), whole.simulate(first).states(), 1e-8);
    }
}
