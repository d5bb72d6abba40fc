package dev.koopman.api.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class ExperimentTest {
    private static final Experiment DRIVEN = Experiment.of(new Accumulator(1, 1));

    /** The map x ↦ gain · x + Σ u. */
    private record Accumulator(double gain, int inputs) implements DynamicalSystem {
        @Override
        public Spec spec() {
            return Spec.named("accumulator");
        }

        @Override
        public Channels channels() {
            return Channels.of(1, inputs);
        }

        @Override
        public Flow flow(double timeStep, RandomGenerator random) {
            return (x, u) -> x[0] = gain * x[0] + Arrays.stream(u).sum();
        }
    }

    @Test
    void theInputOfARowActsUntilTheNextAndSetsTheLength() {
        Trajectory run = first(DRIVEN.withStarts(new double[] {10})
                .withTimeStep(0.5)
                .withInput(InputSignal.of(Matrix.columnOf(1, 2, 4))));
        assertThat(run.table()).isEqualTo(Matrix.of(new double[][] {{10, 1, 0}, {11, 2, 0.5}, {13, 4, 1}}));
        assertThat(run.schema().channels()).isEqualTo(Channels.of(1, 1));
        assertThat(run.schema().timeName()).contains("t");
    }

    @Test
    void withoutASignalThereIsNoInputColumn() {
        assertThat(DRIVEN.source().schema().channels()).isEqualTo(Channels.of(1, 0));
    }

    @Test
    void recordedEpisodesDriveOneEachAtTheirOwnStep() {
        Trajectories recorded =
                Trajectories.of(new double[][][] {{{1}, {2}}, {{3}, {4}, {5}}}).withTimeStep(0.25);
        DataSource source = DRIVEN.withStarts(new double[] {0})
                .withInput(InputSignal.of(recorded))
                .source();
        assertThat(source.schema().timeStep()).isEqualTo(0.25);
        assertThat(source.rowCount()).hasValue(5);
        assertThat(Trajectories.from(source).episodes())
                .extracting(Trajectory::states)
                .containsExactly(Matrix.columnOf(0, 1), Matrix.columnOf(0, 3, 7));
        assertThatThrownBy(() -> DRIVEN.withInput(InputSignal.of(recorded))
                        .withTimeStep(0.1)
                        .source())
                .isInstanceOf(DataException.class)
                .hasMessageContaining("time step 0.25");
    }

    @Test
    void wavesHaveTheirPeriodAndSwitchOnTheExactRow() {
        Matrix square = first(DRIVEN.withSteps(6000).withInput(InputSignal.square(2, 0.14)))
                .inputs();
        assertThat(square).isEqualTo(Matrix.of(6001, 1, (i, j) -> i / 7 % 2 == 0 ? 2 : -2));
        Trajectory sines =
                first(Experiment.of(new Accumulator(1, 2)).withInput(InputSignal.parse("sine(amplitude=3, period=2)")));
        assertThat(sines.inputs()
                        .minus(Matrix.of(1001, 2, (i, j) -> 3 * Math.sin((j + 1) * Math.PI * i / 100)))
                        .norm())
                .isLessThan(1e-11);
    }

    @Test
    void aRandomSignalIsHeldAndFillsItsRange() {
        double[] input = first(DRIVEN.withSteps(999).withInput(InputSignal.random(2, 5)))
                .inputs()
                .column(0);
        assertThat(Arrays.stream(input).distinct())
                .hasSize(200)
                .allMatch(u -> Math.abs(u) <= 2)
                .anyMatch(u -> u < -1.8)
                .anyMatch(u -> u > 1.8);
        assertThat(Arrays.copyOf(input, 5)).containsOnly(input[0]);
    }

    @Test
    void everyReadingIsTheSameAndOnlyTheSeedChangesIt() {
        Experiment experiment =
                DRIVEN.withEpisodes(3).withSteps(5000).withNoise(0.1).withInput(InputSignal.random(1));
        DataSource source = experiment.source();
        assertThat(tables(source)).hasSize(3).doesNotHaveDuplicates().isEqualTo(tables(source));
        assertThat(tables(experiment.withSeed(1).source())).doesNotContainAnyElementsOf(tables(source));
        assertThat(tables(experiment.withEpisodes(4).withSteps(9).source()).get(2))
                .isEqualTo(tables(source).get(2).rowRange(0, 10));
    }

    @Test
    void noiseIsAddedToWhatIsMeasuredAndToNothingElse() {
        Experiment clean = DRIVEN.withSteps(9999).withInput(InputSignal.random(1));
        Trajectory noisy = first(clean.withNoise(0.5));
        assertThat(noisy.inputs()).isEqualTo(first(clean).inputs());
        // The deviation of 10,000 draws is known to 0.7%.
        assertThat(noisy.states().minus(first(clean).states()).norm() / 100).isCloseTo(0.5, withinPercentage(3));
    }

    @Test
    void rowsAreMadeAsTheyAreReadAndAnInterruptStopsThem() {
        DataSource endless = DRIVEN.withEpisodes(1000).withSteps(2_000_000_000).source();
        assertThat(endless.rowCount()).hasValue(2_000_000_001_000L);
        try {
            assertThatThrownBy(
                            () -> endless.read(block -> Thread.currentThread().interrupt()))
                    .isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void randomStartsFillTheGivenRange() {
        assertThat(DRIVEN.withRandomStarts(4, 5)
                        .withEpisodes(50)
                        .withSteps(0)
                        .run()
                        .episodes())
                .extracting(episode -> episode.state(0)[0])
                .doesNotHaveDuplicates()
                .allMatch(x -> x >= 4 && x < 5);
    }

    @Test
    void aRunThatBlowsUpNamesTheEpisodeAndTheTime() {
        Experiment experiment = Experiment.of(new Accumulator(1e100, 0)).withStarts(new double[] {0}, new double[] {1});
        assertThatThrownBy(experiment::run)
                .isInstanceOf(NumericalException.class)
                .hasMessageContaining("episode 2 by t = 0.04 (step 4): x1 is Infinity");
    }

    @Test
    void whatDoesNotSuitTheSystemIsRefused() {
        assertThatThrownBy(() -> Experiment.of(new Accumulator(1, 0)).withInput(InputSignal.random(1)))
                .hasMessageContaining("has no input");
        assertThatThrownBy(() -> DRIVEN.withStarts(new double[2])).hasMessageContaining("has 1 value, not 2");
        assertThatThrownBy(() -> DRIVEN.withStarts(new double[] {Double.NaN})).hasMessageContaining("is NaN");
        assertThatThrownBy(() ->
                        DRIVEN.withStarts(new double[2][1]).withEpisodes(3).source())
                .hasMessageContaining("2 starts for 3 episodes");
        assertThatThrownBy(() ->
                        DRIVEN.withInput(InputSignal.of(Matrix.zeros(5, 2))).source())
                .hasMessageContaining("2 columns");
        assertThatThrownBy(() -> DRIVEN.withInput(InputSignal.of(Matrix.zeros(5, 1)))
                        .withSteps(6)
                        .source())
                .hasMessageContaining("too few for 6 steps");
        assertThatThrownBy(() -> DRIVEN.withInput(InputSignal.sine(1, 0.02)).source())
                .hasMessageContaining("too fast");
        assertThatThrownBy(() -> InputSignal.of(Matrix.columnOf(1, Double.NaN))).hasMessageContaining("row 2");
        assertThatThrownBy(() -> InputSignal.parse("sqare")).hasMessageContaining("Did you mean square?");
    }

    private static Trajectory first(Experiment experiment) {
        return experiment.run().episodes().get(0);
    }

    private static List<Matrix> tables(DataSource source) {
        return Trajectories.from(source).episodes().stream()
                .map(Trajectory::table)
                .toList();
    }
}
