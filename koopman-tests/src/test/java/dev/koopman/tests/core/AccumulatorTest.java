package dev.koopman.tests.core;

import static dev.koopman.tests.core.Samples.assertClose;
import static dev.koopman.tests.core.Samples.run;
import static dev.koopman.tests.core.Samples.runs;
import static dev.koopman.tests.core.Samples.slowMap;
import static dev.koopman.tests.core.Samples.stableSystem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Accumulator;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.model.KoopmanModel;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AccumulatorTest {
    private static final Koopman RECIPE = Koopman.parse("identity", "hdmdc(delays=3, offset=true)");

    @Property(seed = "1", tries = 10)
    void rowsThatArriveInPiecesGiveTheModelOfTheWhole(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int piece) {
        Random random = new Random(seed);
        Trajectories data = runs(stableSystem(random, 2, 1, false), random, 0.1, 45, 38);
        Accumulator accumulator = RECIPE.accumulator(data.schema());
        for (Trajectory episode : data.episodes()) {
            accumulator.add(episode.rowRange(0, piece));
            for (int from = piece; from < episode.rows(); from += piece) {
                accumulator.extend(episode.rowRange(from, Math.min(episode.rows(), from + piece)));
            }
        }
        KoopmanModel whole = RECIPE.fit(data);
        assertClose(accumulator.model().dynamics().stacked(), whole.dynamics().stacked(), 1e-11);
        assertThat(accumulator.model().provenance()).isEqualTo(whole.provenance());
    }

    @Test
    void forgettingEqualsWeightsThatFallWithAge() {
        Random random = new Random(2);
        Trajectory data = run(stableSystem(random, 2, 1, false), random, 90, 0.1);
        KoopmanModel weighted = RECIPE.fit(data.withWeights(
                IntStream.range(0, 90).mapToDouble(k -> Math.pow(0.9, 88 - k)).toArray()));
        KoopmanModel forgetful = RECIPE.accumulator(data.schema())
                .forgetPerPair(0.9)
                .add(data.rowRange(0, 50))
                .extend(data.rowRange(50, 90))
                .model();
        assertClose(forgetful.dynamics().stacked(), weighted.dynamics().stacked(), 1e-11);
    }

    @Test
    void refusedDataLeavesItAsItWas() {
        Trajectory data = slowMap(1, -1, 12);
        Accumulator accumulator =
                Koopman.parse("standardize", "edmd").accumulator(data).add(data.rowRange(0, 6));
        assertThatThrownBy(() -> accumulator.extend(Trajectory.of(new double[][] {{1, 1}, {1, Double.NaN}})))
                .hasMessageContaining("row 8");
        assertThatThrownBy(() -> accumulator.add(Trajectory.of(new double[3][3])))
                .hasMessageContaining("2 state channels");
        assertClose(
                accumulator.extend(data.rowRange(6, 12)).model().a(),
                Koopman.parse("standardize", "edmd").fit(data).a(),
                1e-12);
    }
}
