package dev.koopman.tests.core;

import static dev.koopman.tests.core.Samples.assertClose;
import static dev.koopman.tests.core.Samples.codes;
import static dev.koopman.tests.core.Samples.gaussian;
import static dev.koopman.tests.core.Samples.run;
import static dev.koopman.tests.core.Samples.runs;
import static dev.koopman.tests.core.Samples.slowMap;
import static dev.koopman.tests.core.Samples.slowMaps;
import static dev.koopman.tests.core.Samples.stableSystem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Score;
import dev.koopman.api.model.Scoring;
import dev.koopman.api.model.Spectrum;
import dev.koopman.api.model.Stepper;
import dev.koopman.io.ModelFile;
import dev.koopman.observables.Polynomial;
import dev.koopman.regression.Edmd;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ModelTest {
    private static final KoopmanModel HALVING =
            KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(0.5), Matrix.rowOf(1)), 0.1);
    private static final KoopmanModel OSCILLATOR =
            KoopmanModel.of(Dynamics.continuous(Matrix.of(new double[][] {{0, 1}, {-4, 0}})), 0.1);

    @Test
    void bothRolloutsFollowTheClosedForm() {
        KoopmanModel model = Koopman.of(Polynomial.ofDegree(2), Edmd.create()).fit(slowMaps(new Random(1)));
        for (Rollout rollout : Rollout.values()) {
            assertClose(
                    model.withRollout(rollout)
                            .simulate(new double[] {2, -3}, 30)
                            .states(),
                    slowMap(2, -3, 31).states(),
                    1e-11);
        }
        assertClose(Matrix.rowOf(model.predict(new double[] {2, -3})), Matrix.rowOf(1.8, 2.5), 1e-12);
    }

    @Test
    void reliftingFollowsAMapThatNoLinearRolloutCan() {
        double[] orbit =
                DoubleStream.iterate(0.3, x -> 3.9 * x * (1 - x)).limit(40).toArray();
        Trajectory data = Trajectory.of(Matrix.columnOf(orbit));
        KoopmanModel model =
                Koopman.parse("polynomial", "edmd").withRollout(Rollout.RELIFT).fit(data);
        assertThat(model.score(data.rowRange(0, 15)).rmse()).isLessThan(1e-10);
        assertThat(model.withRollout(Rollout.LIFTED).score(data.rowRange(0, 15)).rmse())
                .isGreaterThan(0.05);
    }

    @Property(seed = "2", tries = 20)
    void eigenfunctionsEvolveByTheirEigenvaluesAndModesRebuildTheState(@ForAll long seed, @ForAll boolean complex) {
        Random random = new Random(seed);
        Dynamics system = stableSystem(random, 3, 0, complex);
        KoopmanModel model = Koopman.parse("polynomial", "edmd")
                .fit(runs(system, random, 0, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3));
        Spectrum spectrum = model.spectrum();
        Trajectory fresh = run(system, random, 6, 0);
        Matrix values = spectrum.eigenfunctions(fresh);
        assertClose(
                values.rowRange(1, 6),
                Matrix.ofComplex(
                        5,
                        10,
                        (k, j) ->
                                values.entry(k, j).times(spectrum.eigenvalues().get(j))),
                1e-8);
        List<Complex> amplitudes = spectrum.amplitudes(fresh);
        Matrix next = spectrum.modes()
                .times(Matrix.ofComplex(
                        10,
                        1,
                        (j, unused) ->
                                amplitudes.get(j).times(spectrum.eigenvalues().get(j))));
        assertClose(next.transpose(), fresh.states().rowRange(1, 2), 1e-8);
    }

    @Property(seed = "7", tries = 8)
    void eigenfunctionsAreAccurateInAnyUnits(@ForAll long seed, @ForAll @IntRange(min = -6, max = 6) int power) {
        Random random = new Random(seed);
        Matrix x = Matrix.of(200, 2, (k, i) -> random.nextDouble(-1, 1));
        Matrix y = x.times(Matrix.of(new double[][] {{0.8, 0}, {-0.05, 0.7}}));
        double[] units = {1, Math.pow(10, power)};
        KoopmanModel fitted = Koopman.parse("polynomial(degree=5)", "edmd")
                .fit(SnapshotPairs.of(x.scaleColumns(units), y.scaleColumns(units)));
        Spectrum spectrum = KoopmanModel.restore(fitted.save()).spectrum();
        Matrix before = spectrum.eigenfunctions(Trajectory.of(x.scaleColumns(units)));
        Matrix after = spectrum.eigenfunctions(Trajectory.of(y.scaleColumns(units)));
        for (int j = 0; j < spectrum.size(); j++) {
            assertClose(
                    after.columnRange(j, j + 1),
                    before.columnRange(j, j + 1).times(spectrum.eigenvalues().get(j)),
                    1e-10);
        }
    }

    @Test
    void theSpectrumIsSortedAndInTheModelsUnits() {
        double cos = 0.9 * Math.cos(0.5);
        double sin = 0.9 * Math.sin(0.5);
        Matrix a = Matrix.of(new double[][] {{-0.2, 0, 0}, {0, cos, -sin}, {0, sin, cos}});
        Spectrum spectrum = KoopmanModel.of(Dynamics.discrete(a), 0.25).spectrum();
        assertThat(spectrum.frequencies()).containsExactly(new double[] {1 / Math.PI, -1 / Math.PI, 2}, within(1e-14));
        assertThat(spectrum.growthRates())
                .containsExactly(new double[] {4 * Math.log(0.9), 4 * Math.log(0.9), 4 * Math.log(0.2)}, within(1e-14));
        assertClose(
                spectrum.modes().columnRange(0, 1),
                Matrix.wrap(3, 1, new double[] {0, 1, 0}, new double[] {0, 0, -1})
                        .times(Math.sqrt(0.5)),
                1e-14);
    }

    @Test
    void repeatedAndDefectiveEigenvaluesLeaveTheOthersSound() {
        Matrix a = Matrix.of(new double[][] {{0.7, 0, 1, 2}, {0, 0.7, 3, 1}, {0, 0, 0, 0}, {0, 0, 1, 0}});
        Spectrum spectrum = KoopmanModel.of(Dynamics.discrete(a), 1).spectrum();
        Matrix leading = spectrum.eigenfunctionCoefficients().rowRange(0, 2);
        assertClose(leading.times(a), leading.times(0.7), 1e-14);
        assertClose(leading.times(spectrum.eigenvectors().columnRange(0, 2)), Matrix.identity(2), 1e-14);
    }

    @Test
    void anInputActsAfterItsOwnRow() {
        double[][] inputs = {{1}, {0}, {4}};
        assertThat(HALVING.simulate(new double[] {2}, inputs).states().column(0))
                .containsExactly(2, 2, 1, 4.5);
        Trajectory planned = Trajectory.of(Matrix.columnOf(2, Double.NaN, Double.NaN, Double.NaN))
                .withInputs(inputs);
        assertThat(HALVING.simulate(planned).states().column(0)).containsExactly(2, 2, 1, 4.5);
        Trajectory future = HALVING.forecast(
                Trajectory.of(Matrix.columnOf(9, 2))
                        .withInputs(new double[][] {{0}, {1}})
                        .withTimes(5, 5.1),
                new double[][] {{0}, {4}, {7}});
        assertThat(future.states().column(0)).containsExactly(2, 1, 4.5);
        assertThat(future.times()).containsExactly(new double[] {5.2, 5.3, 5.4}, within(1e-12));
    }

    @Test
    void channelsAreFoundByNameAndMismatchesAreRefused() {
        Trajectory data = slowMap(1, 2, 9).withStateNames("p", "q").withTimeStep(0.5);
        KoopmanModel model = Koopman.parse("identity", "edmd").fit(data);
        Trajectory swapped = Trajectory.of(data.states().selectColumns(1, 0)).withStateNames("q", "p");
        assertThat(model.simulate(swapped).states())
                .isEqualTo(model.simulate(data).states());
        assertThatThrownBy(() -> model.simulate(data.withStateNames("p", "r")))
                .hasMessageContainingAll("(p, q)", "(p, r)");
        assertThatThrownBy(() -> model.simulate(data.withTimeStep(1)))
                .hasMessageContaining("time step 1, and the model has 0.5");
        assertThatThrownBy(() -> model.predict(new double[3])).hasMessageContaining("3 values");
        assertThatThrownBy(() -> HALVING.simulate(new double[1], 5)).hasMessageContaining("inputs (u1)");
        assertThatThrownBy(() -> HALVING.simulate(Trajectory.of(new double[4][1])))
                .hasMessageContaining("needs 1 input (u1)");
    }

    @Test
    void scoresAreAveragedOverEpisodesAndSkipOnlyTheirRows() {
        KoopmanModel hold = KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(1)), 1);
        Trajectories data = Trajectories.of(
                Trajectory.of(Matrix.columnOf(0, 9, 1, 7)),
                Trajectory.of(Matrix.columnOf(1, 9, 0, 2)),
                Trajectory.of(Matrix.columnOf(3)));
        Score score = hold.score(data, Scoring.simulation().withSkip(2));
        assertThat(score.rmse()).isEqualTo((5 + 1) / 2.0);
        assertThat(score.nrmse()).isCloseTo((5.0 / 3 + 1) / 2, within(1e-15));
        assertThat(score.r2()).isCloseTo((1 - 25.0 / 9 + 0) / 2, within(1e-15));
        assertThat(score.channels().get("x1").rmse()).isEqualTo(3);
        assertThat(codes(score.warnings())).containsExactly("short-episodes");
        assertThat(hold.score(data.episodes().get(0), Scoring.horizon(2)).rmse())
                .isEqualTo(Math.sqrt((1 + 4) / 2.0));
        assertThatThrownBy(() -> hold.score(data, Scoring.simulation().withSkip(4)))
                .hasMessageContaining("nothing is left");
    }

    @Test
    void aDivergingModelWarnsAndScoresAsDiverged() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.of(new double[][] {{3, -3}, {3, 3}})), 1);
        Score score = model.score(Trajectory.of(gaussian(new Random(3), 3000, 2, false)));
        assertThat(score.diverged()).isTrue();
        assertThat(score.nrmse()).isInfinite();
        assertThat(codes(model.warnings())).containsExactly("unstable");
        assertThat(KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(1.02)), 1).warnings())
                .isEmpty();
    }

    @Test
    void aRunThatOverflowsSaysSo() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(1e100)), 1);
        Trajectory measured = Trajectory.of(Matrix.columnOf(1, 1, 1, 1, 1, 1));
        assertThat(model.simulate(new double[] {1}, 3).warnings()).isEmpty();
        assertThat(codes(model.simulate(new double[] {1}, 4).warnings())).containsExactly("diverged");
        assertThat(codes(model.forecast(measured, 4).warnings())).containsExactly("diverged");
        assertThat(model.simulate(measured).warnings())
                .singleElement()
                .asString()
                .contains("row 5");
    }

    @Test
    void snapshotPairsAreScoredTogether() {
        KoopmanModel model = KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(1)), 1);
        // The errors are 3 and 4, and the measured 0 and 10 have the deviation 5.
        Score score = model.score(SnapshotPairs.of(Matrix.columnOf(3, 6), Matrix.columnOf(0, 10)));
        assertThat(score.rmse()).isCloseTo(Math.sqrt(12.5), within(1e-14));
        assertThat(score.r2()).isCloseTo(0.5, within(1e-14));
        assertThat(score.warnings()).isEmpty();
        assertThatThrownBy(() -> model.score(Trajectory.of(Matrix.columnOf(1, 2)), Scoring.horizon(5)))
                .hasMessageContaining("5 steps ahead needs 6");
    }

    @Test
    void aComplexModeDoesNotPassForItsRealPart() {
        Matrix modes = OSCILLATOR.spectrum().modes();
        for (Runnable copy : List.<Runnable>of(modes::toArray, () -> modes.row(0), () -> modes.column(0))) {
            assertThatThrownBy(copy::run).isInstanceOf(DataException.class).hasMessageContaining("realPart()");
        }
        // The mode of x″ = −4 x for the eigenvalue 2i is (1, 2i), here with its larger entry real.
        assertClose(modes.columnRange(0, 1).imagPart(), Matrix.columnOf(-1 / Math.sqrt(5), 0), 1e-14);
    }

    @Test
    void episodesInMemorySimulateToEpisodesInMemory() {
        KoopmanModel halving = Koopman.of(Regressor.parse("edmd")).fit(Trajectory.of(Matrix.columnOf(8, 4, 2)));
        Trajectories runs = halving.simulate(Trajectories.of(new double[][][] {{{1}, {0}}, {{6}, {0}, {0}}}));
        assertThat(halving.liftedDimension()).isOne();
        assertClose(runs.episodes().get(0).states(), Matrix.columnOf(1, 0.5), 1e-14);
        assertClose(runs.episodes().get(1).states(), Matrix.columnOf(6, 3, 1.5), 1e-14);
    }

    @Test
    void aContinuousModelIsExactAtAnyTimes() {
        double[] times = {0, 0.3, 0.31, 7, 40};
        Matrix exact = Matrix.of(5, 2, (k, i) -> i == 0 ? Math.cos(2 * times[k]) : -2 * Math.sin(2 * times[k]));
        assertClose(OSCILLATOR.simulateAt(new double[] {1, 0}, times).states(), exact, 1e-13);
        assertThat(OSCILLATOR.score(Trajectory.of(exact).withTimes(times)).rmse())
                .isLessThan(1e-13);
        assertClose(OSCILLATOR.simulate(new double[] {1, 0}, 3).states().rowRange(3, 4), exact.rowRange(1, 2), 1e-14);
        assertThat(OSCILLATOR.derivative(new double[] {1, 3})).containsExactly(3, -4);
    }

    @Test
    void discretisingHoldsTheInputAndCanBeUndone() {
        KoopmanModel lag = KoopmanModel.of(Dynamics.continuous(Matrix.rowOf(-2), Matrix.rowOf(6)), 1);
        KoopmanModel discrete = lag.toDiscrete(0.5);
        assertClose(discrete.dynamics().stacked(), Matrix.rowOf(Math.exp(-1), 3 * (1 - Math.exp(-1))), 1e-14);
        assertClose(discrete.toContinuous().dynamics().stacked(), Matrix.rowOf(-2, 6), 1e-13);
        assertThatThrownBy(() -> KoopmanModel.of(Dynamics.discrete(Matrix.rowOf(-0.5)), 1)
                        .toContinuous())
                .hasMessageContaining("-0.5");
    }

    @Test
    void bilinearModelsMultiplyByTheirInput() {
        Dynamics discrete =
                Dynamics.discrete(Matrix.rowOf(0.5), Matrix.rowOf(1)).withBilinear(List.of(Matrix.rowOf(2)));
        assertThat(KoopmanModel.of(discrete, 1).predict(new double[] {4}, 3)).containsExactly(2 + 3 + 24);
        Dynamics turning = discrete.withBilinear(List.of(Matrix.rowOf(2).toComplex()));
        assertThat(KoopmanModel.of(turning, 1).predict(new double[] {4, 2}, 0, 1))
                .containsExactly(2 - 4, 1 + 1 + 8);
        // Under u = 3, dz/dt = −7 z + 3.
        Dynamics continuous =
                Dynamics.continuous(Matrix.rowOf(-1), Matrix.rowOf(1)).withBilinear(List.of(Matrix.rowOf(-2)));
        assertThat(KoopmanModel.of(continuous, 0.5).predict(new double[] {4}, 3)[0])
                .isCloseTo(3.0 / 7 + (4 - 3.0 / 7) * Math.exp(-3.5), within(1e-14));
    }

    @Test
    void aDerivedInputComesFromTheDataOrIsZero() {
        Channels channels = Channels.of(1, 0);
        Lifting state = Lifting.identity(channels);
        KoopmanModel forced = KoopmanModel.forced(
                Schema.of(channels),
                state,
                Dynamics.discrete(Matrix.rowOf(0.5), Matrix.rowOf(1)),
                state,
                AffineMap.of(channels, List.of("f"), Matrix.rowOf(10)));
        Trajectory data = Trajectory.of(Matrix.columnOf(2, 1, 4));
        Trajectory rebuilt = KoopmanModel.restore(forced.save()).simulate(data);
        assertThat(rebuilt.states().column(0)).containsExactly(2, 21, 20.5);
        assertThat(codes(rebuilt.warnings())).containsExactly("reconstruction");
        assertThat(forced.forecast(data, 2).states().column(0)).containsExactly(2, 1);
        assertThat(codes(forced.forecast(data, 2).warnings())).containsExactly("forcing-zero");
    }

    @Test
    void aStepperTakesMeasurementsIntoItsHistory() {
        Random random = new Random(4);
        Trajectory data = run(stableSystem(random, 2, 1, false), random, 60, 0.2);
        KoopmanModel model = Koopman.parse("delay(count=2, inputs=true) | polynomial", "edmd")
                .fit(data);
        Stepper stepper = model.stepper(data.rowRange(0, 3));
        for (int k = 2; k < 10; k++) {
            assertThat(stepper.step(data.inputs().row(k)))
                    .isEqualTo(model.forecast(data.rowRange(0, k + 1), 1).state(0));
            stepper.observe(data.state(k + 1));
        }
    }

    @Test
    void steppingAllocatesNothing() {
        Random random = new Random(5);
        Trajectory data = run(stableSystem(random, 2, 1, false), random, 300, 0.2);
        KoopmanModel model = Koopman.parse("standardize | delay(count=1) + polynomial", "edmd")
                .withRollout(Rollout.RELIFT)
                .fit(data);
        Stepper stepper = model.stepper(data);
        double[] input = {0.1};
        stepper.step(input);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int k = 0; k < 10_000; k++) {
            stepper.step(input);
        }
        // One object a step would be 160 kB. The JVM itself may allocate a little on this thread.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
    }

    @Property(seed = "6", tries = 12)
    void aLoadedModelPredictsTheSameAsTheSavedOne(
            @ForAll long seed, @ForAll boolean complex, @ForAll boolean truncated, @ForAll Rollout rollout)
            throws IOException {
        Random random = new Random(seed);
        Trajectory data = run(stableSystem(random, 2, 1, complex), random, 120, 0.1)
                .withStateNames("pé", "q \"2\"")
                .withTimeStep(0.25);
        KoopmanModel model = Koopman.parse(
                        "standardize | polynomial + delay(count=2)", truncated ? "dmdc(rank=8, outputRank=6)" : "edmd")
                .withRollout(rollout)
                .fit(data);
        Path file = Files.createTempFile("model", ".kpm");
        try {
            ModelFile.write(model, file);
            KoopmanModel loaded = ModelFile.read(file);
            assertThat(loaded.simulate(data).states())
                    .isEqualTo(model.simulate(data).states());
            assertThat(loaded.save()).isEqualTo(model.save());
        } finally {
            Files.delete(file);
        }
    }
}
