package dev.koopman.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FaultyLiftingTest {
    private static final Trajectory DATA = Trajectory.of(new double[][] {{4}, {3}, {-1}, {2}, {5}, {1}});
    private static final Evaluator SOUND = (x, z) -> {
        z[0] = x[0];
        z[1] = x[0] * x[0];
    };
    private static final Evaluator ROOT = (x, z) -> {
        z[0] = x[0];
        z[1] = Math.sqrt(x[0]);
    };

    private record Stranger(Evaluator evaluator) implements Observables {
        @Override
        public Spec spec() {
            return Spec.named("stranger");
        }

        @Override
        public Lifting fit(DataProfile data) {
            List<Feature> features = List.of(Feature.computed("f"), Feature.computed("g"));
            return Lifting.of(this, data.channels(), features, 0, () -> evaluator);
        }
    }

    @Test
    void tooFewValuesInARowAreNamed() {
        Evaluator lazy = (x, z) -> z[0] = x[0];
        assertTilesRefused(lazy, "too few", "lift left out g");
        assertRowRefused(lazy, "too few", "lift left out g");
    }

    @Test
    void tooManyValuesInARowAreNamed() {
        Evaluator eager = (x, z) -> z[2] = x[0];
        assertTilesRefused(eager, "too many", "2 features");
        assertRowRefused(eager, "too many", "2 features");
    }

    @Test
    void tooFewColumnsOrRowsInATileAreNamed() {
        assertTilesRefused(tiled((tile, z) -> tile.copy(0, 0, z[0])), "too few", "liftTile left out g");
        assertTilesRefused(
                tiled((tile, z) -> {
                    tile.copy(0, 0, z[0]);
                    System.arraycopy(z[0], 0, z[1], 0, tile.rows() - 1);
                }),
                "too few",
                "liftTile left out g");
    }

    @Test
    void tooManyColumnsInATileAreNamed() {
        assertTilesRefused(tiled((tile, z) -> tile.copy(0, 0, z[2])), "too many");
    }

    @Test
    void nanIsNamedWithItsRow() {
        assertTilesRefused(ROOT, "row 3", "is NaN");
        assertRowRefused(ROOT, "(-1)", "is NaN");
    }

    @Test
    void aValueThatIsLeftOutInSomeRowsNeverShowsAnEarlierOne() {
        Evaluator rectifier = (x, z) -> {
            z[0] = x[0];
            if (x[0] > 0) {
                z[1] = x[0];
            }
        };
        assertTilesRefused(rectifier, "row 3", "is NaN");
        assertRowRefused(rectifier, "left out g");
    }

    @Test
    void aGapInTheDataIsNotBlamedOnTheLifting() {
        Trajectory gap = Trajectory.of(new double[][] {{4}, {Double.NaN}});
        Lifting lifting = DataProfile.of(gap).fit(new Stranger(ROOT));
        Trajectory lifted = Trajectories.from(lifting.lift(gap)).episodes().get(0);
        assertThat(lifted.state(0)).containsExactly(4, 2);
        assertThat(lifted.state(1)[1]).isNaN();
    }

    @Test
    void anEvaluatorLetsNanPassSoThatASimulationMayDiverge() {
        double[] lifted = new double[2];
        DataProfile.of(DATA).fit(new Stranger(ROOT)).evaluator().lift(new double[] {-1}, lifted);
        assertThat(lifted[0]).isEqualTo(-1);
        assertThat(lifted[1]).isNaN();
    }

    private static Evaluator tiled(BiConsumer<Tile, double[][]> tiles) {
        return new Evaluator() {
            @Override
            public void lift(double[] window, double[] lifted) {
                SOUND.lift(window, lifted);
            }

            @Override
            public void liftTile(Tile tile, double[][] lifted) {
                tiles.accept(tile, lifted);
            }
        };
    }

    private static Stream<Observables> aloneAndCombined(Evaluator evaluator) {
        Observables stranger = new Stranger(evaluator);
        return Stream.of(
                stranger,
                Observables.parse("polynomial").plus(stranger),
                stranger.then(Observables.parse("standardize")),
                stranger.then(Observables.parse("delay(count=1)")));
    }

    private static void assertTilesRefused(Evaluator evaluator, String... words) {
        aloneAndCombined(evaluator).forEach(observables -> {
            assertRefused(() -> Koopman.of(observables, Regressor.parse("edmd")).fit(DATA), words);
            assertRefused(
                    () -> Trajectories.from(
                            DataProfile.of(DATA).fit(observables).lift(DATA)),
                    words);
        });
    }

    private static void assertRowRefused(Evaluator evaluator, String... words) {
        DataProfile profile = DataProfile.of(DATA);
        Observables stranger = new Stranger(evaluator);
        assertRefused(() -> profile.fit(stranger).lift(-1), words);
        assertRefused(
                () -> profile.fit(Observables.parse("polynomial").plus(stranger))
                        .lift(-1),
                words);
    }

    private static void assertRefused(Runnable work, String... words) {
        assertThatThrownBy(work::run)
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("stranger")
                .hasMessageContainingAll(words);
    }
}
