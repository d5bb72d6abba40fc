package dev.koopman.analytics.modes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.Examples;
import dev.koopman.api.Koopman;
import dev.koopman.api.analysis.ModeSelector;
import dev.koopman.api.data.Table;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.systems.SlowManifold;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PruningTest {
    private static final KoopmanModel CUBIC =
            Koopman.parse("polynomial(degree=3)", "edmd").fit(Examples.slowManifold(1));
    private static final Trajectories HELD_OUT = Examples.slowManifold(2);

    @Test
    void aSecondPruningLeavesNoTableOfTheFirst() {
        KoopmanModel once = Pruning.create().run(CUBIC, HELD_OUT);
        KoopmanModel twice = Pruning.ofMethod(ResidualSelector.create()).run(once, HELD_OUT);
        assertThat(twice.diagnostics().keySet())
                .filteredOn(name -> name.startsWith("pruning-"))
                .containsExactly("pruning-residuals");
    }

    @Test
    void theSlowManifoldKeepsExactlyItsThreeModes() {
        KoopmanModel pruned = Pruning.create().run(CUBIC, Examples.once(HELD_OUT));

        assertThat(pruned.spectrum().growthRates()).containsExactly(new double[] {-0.05, -0.1, -1}, within(1e-8));
        assertThat(pruned.score(Examples.slowManifold(3)).nrmse()).isLessThan(1e-8);
        assertThat(pruned.warnings()).isEmpty();
    }

    @Test
    void droppingAModeThatTheSimulationNeedsIsWarnedOf() {
        KoopmanModel whole = KoopmanModel.of(Dynamics.discrete(Matrix.diagonal(0.9, 0.5)), 1);
        Trajectories data = Examples.runs(whole, 10, 20, 1);

        assertThat(Examples.codes(Pruning.ofModes(0).run(whole, data).warnings()))
                .containsExactly("pruning-loss");
        assertThat(Pruning.ofModes(0, 1).run(whole, data).warnings()).isEmpty();
    }

    @Test
    void oneShortEpisodeDoesNotPassANeighbouringModeOffAsTheTrueOne() {
        Trajectory episode = SlowManifold.create().simulate(new double[] {0.5, -0.5}, 0.05, 40);

        assertThat(Pruning.create().run(CUBIC, episode).spectrum().growthRates())
                .containsExactly(new double[] {-0.05, -0.1, -1}, within(1e-8));
    }

    @Test
    void aLinearMapKeepsItsTwoModesOfTen() {
        KoopmanModel truth = KoopmanModel.of(Dynamics.discrete(Matrix.of(new double[][] {{0.8, -0.05}, {0, 0.7}})), 1);
        KoopmanModel model = Koopman.parse("polynomial(degree=3)", "edmd").fit(Examples.runs(truth, 100, 2, 1));

        KoopmanModel pruned = Pruning.create().run(model, Examples.runs(truth, 3, 30, 2));

        assertThat(pruned.spectrum().eigenvalues().stream()
                        .mapToDouble(Complex::abs)
                        .toArray())
                .containsExactly(new double[] {0.8, 0.7}, within(1e-10));
    }

    @Test
    void unitsDoNotChangeTheChoice() {
        Trajectories training = scaled(Examples.slowManifold(1));
        KoopmanModel model = Koopman.parse("polynomial(degree=3)", "edmd").fit(training);

        assertThat(Pruning.create().run(model, scaled(HELD_OUT)).spectrum().growthRates())
                .containsExactly(new double[] {-0.05, -0.1, -1}, within(1e-8));
    }

    @Test
    void noisyDataKeepsTheOscillationAndNotOnlyTheConstant() {
        Random random = new Random(1);
        Trajectories noisy = Trajectories.of(IntStream.range(0, 20)
                .mapToObj(e -> Trajectory.of(Matrix.of(
                        25,
                        2,
                        (k, j) -> (1 + 0.1 * e) * Math.cos(0.3 * k + e - j * Math.PI / 2)
                                + 0.02 * random.nextGaussian())))
                .toList());

        KoopmanModel pruned = Pruning.create()
                .run(Koopman.parse("polynomial(degree=3)", "edmd").fit(noisy), noisy);

        assertThat(pruned.a().isComplex()).isFalse();
        assertThat(pruned.spectrum().eigenvalues().stream()
                        .mapToDouble(Complex::arg)
                        .toArray())
                .containsExactly(new double[] {0.3, -0.3}, within(0.005));
    }

    @ParameterizedTest
    @MethodSource("dev.koopman.analytics.Examples#everyKind")
    void anExactModelOfAnyKindStaysExactAndSaves(Examples.Exact exact) {
        KoopmanModel pruned = Pruning.create().run(exact.model(), exact.data());
        KoopmanModel restored = KoopmanModel.restore(pruned.save());

        assertThat(restored.score(exact.data()).nrmse()).isLessThan(1e-8);
        assertThat(restored.readout()).isInstanceOf(AffineMap.class);
        assertThat(restored.diagnostics()).containsKeys("pruning-modes", "pruning-path", "pruning-coefficients");
    }

    @ParameterizedTest
    @MethodSource("dev.koopman.analytics.Examples#everyKind")
    void keepingEveryModeChangesNoPrediction(Examples.Exact exact) {
        int[] all = IntStream.range(0, exact.model().dynamics().size()).toArray();

        assertThat(Pruning.ofModes(all)
                        .run(exact.model(), exact.data())
                        .score(exact.data())
                        .nrmse())
                .isLessThan(1e-8);
    }

    @Test
    void oneOfAConjugatePairBringsTheOther() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Examples.A), 1);

        Matrix a = Pruning.ofModes(1).run(model, Examples.runs(model, 3, 20, 1)).a();

        assertThat(a.minus(Matrix.of(new double[][] {{0.9, -0.3}, {0.3, 0.9}})).norm())
                .isLessThan(1e-14);
    }

    @Test
    void theTablesHoldTheTradeOff() {
        KoopmanModel pruned = Pruning.create().run(CUBIC, HELD_OUT);
        Table modes = pruned.diagnostics().get("pruning-modes");
        Table path = pruned.diagnostics().get("pruning-path");

        assertThat(modes.column("linearity-error")).hasSize(10).isSorted();
        assertThat(Arrays.stream(modes.column("reconstruction-error"))
                        .map(error -> -error)
                        .toArray())
                .isSorted();
        assertThat(Arrays.stream(modes.column("kept")).sum()).isEqualTo(3);
        assertThat(Arrays.stream(path.column("chosen")).sum()).isEqualTo(1);
        assertThat(path.column("modes")[49])
                .isEqualTo(Arrays.stream(modes.column("candidate")).sum());
    }

    @Test
    void aPickedPointGivesItsRowsModesAndError() {
        KoopmanModel pruned = Pruning.ofMethod(ModeSelector.parse("pad21(point=1, standardize=false)"))
                .run(CUBIC, HELD_OUT);
        Table path = pruned.diagnostics().get("pruning-path");
        Matrix states = HELD_OUT.episodes().stream()
                .map(run -> run.states().rowRange(0, 100))
                .reduce(Matrix::above)
                .orElseThrow();
        Matrix rebuilt = Trajectories.from(
                        pruned.lifting().then(pruned.readout()).lift(Trajectory.of(states)))
                .episodes()
                .get(0)
                .states();
        Matrix means = Matrix.of(1200, 1200, (i, j) -> 1.0 / 1200).times(states);

        assertThat(pruned.dynamics().size())
                .isEqualTo((int) path.column("modes")[0])
                .isLessThan(3);
        assertThat(path.column("reconstruction-error")[0])
                .isCloseTo(rebuilt.minus(states).norm() / states.minus(means).norm(), within(1e-10));
    }

    @Test
    void aThresholdThatNoModeMeetsStillKeepsOneAndWarns() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.diagonal(0.9, 0.8, 0.7)), 1);
        Trajectory noise = Trajectory.of(Examples.random(50, 3, new Random(1)));

        KoopmanModel pruned =
                Pruning.ofMethod(Pad21.create().withThreshold(1e-9)).run(model, noise);

        assertThat(pruned.dynamics().size()).isEqualTo(1);
        assertThat(Examples.codes(pruned.warnings())).containsExactly("nonlinear-modes", "few-modes");
    }

    @Test
    void aSteadyStateIsRebuiltByTheOffset() {
        Trajectory steady = Trajectory.of(Matrix.of(10, 1, (k, j) -> 3));
        KoopmanModel pruned = Pruning.create().run(KoopmanModel.of(Dynamics.discrete(Matrix.identity(1)), 1), steady);

        assertThat(pruned.predict(new double[] {3})).containsExactly(new double[] {3}, within(1e-12));
    }

    @Test
    void impossibleChoicesAreRefused() {
        assertThatThrownBy(() -> Pruning.ofModes(10).run(CUBIC, HELD_OUT)).hasMessageContaining("no mode 10");
        assertThatThrownBy(() -> Pruning.ofModes().run(CUBIC, HELD_OUT)).isInstanceOf(SpecException.class);
        assertThatThrownBy(() -> ModeSelector.parse("pad21(point=51)")).hasMessageContaining("no point 51");
        assertThatThrownBy(() -> Pad21.create().withCandidates(3).withThreshold(1))
                .hasMessageContaining("not both");
    }

    @Test
    void anInterruptStopsTheWork() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> Pruning.create().run(CUBIC, HELD_OUT)).isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
    }

    private static Trajectories scaled(Trajectories data) {
        return Trajectories.of(data.episodes().stream()
                .map(run -> Trajectory.of(run.states().scaleColumns(1e4, 1e-3)).withTimeStep(0.05))
                .toList());
    }
}
