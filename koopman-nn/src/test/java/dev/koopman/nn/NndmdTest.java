package dev.koopman.nn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Table;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.api.system.InputSignal;
import dev.koopman.nn.Nndmd.Device;
import dev.koopman.nn.Nndmd.Generator;
import dev.koopman.nn.Nndmd.Optimizer;
import dev.koopman.systems.Duffing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NndmdTest {
    private static final Nndmd LINEAR =
            Nndmd.create().withLatent(2).withEncoder().withLookahead(4);
    private static final Nndmd SMALL =
            Nndmd.create().withLatent(3).withEncoder(8).withLookahead(4).withIterations(20);

    @Test
    void findsTheEigenvaluesOfTheSlowManifold() {
        KoopmanModel model = Samples.fit(
                Nndmd.create().withLatent(3).withEncoder(16).withLookahead(15),
                Samples.slowManifold(80, 15).run());
        assertThat(model.spectrum().growthRates()).containsExactly(new double[] {-0.1, -0.2, -1}, within(0.005));
        assertThat(model.c().shape()).isEqualTo(Matrix.zeros(2, 3).shape());
        assertThat(model.warnings()).isEmpty();
    }

    @Test
    void onNoisyDataTheRecurrentLossPredictsBetterThanTheOneStepLoss() {
        Trajectories noisy = Samples.slowManifold(60, 16).withNoise(0.2).run();
        Trajectories clean = Samples.slowManifold(20, 30).withSeed(5).run();
        double oneStep = Samples.fit(SMALL.withIterations(120).withLookahead(1), noisy)
                .score(clean)
                .rmse();
        double recurrent = Samples.fit(SMALL.withIterations(60).withLookahead(16), noisy)
                .score(clean)
                .rmse();
        assertThat(recurrent).isLessThan(0.7 * oneStep);
    }

    @Test
    void aForcedDuffingModelAtTheDefaultsBeatsDmdc() {
        Experiment experiment = Experiment.of(
                        Duffing.create().withDamping(0.5).withAlpha(1).withBeta(1))
                .withInput(InputSignal.random(1, 5))
                .withRandomStarts(-2, 2)
                .withEpisodes(80)
                .withSteps(16)
                .withTimeStep(0.15);
        Trajectories test = experiment.withSeed(5).run();
        double linear = Koopman.parse("identity", "dmdc")
                .fit(experiment.run())
                .score(test)
                .rmse();
        assertThat(Samples.fit(Nndmd.create(), experiment.run()).score(test).rmse())
                .isLessThan(0.6 * linear);
    }

    @ParameterizedTest
    @EnumSource
    void recoversAForcedLinearSystemFromUnequalEpisodes(Optimizer optimizer) {
        Trajectories data = Samples.linear(true, 30, 2, 11, 1);
        KoopmanModel model =
                Samples.fit(LINEAR.withOptimizer(optimizer).withIterations(400).withLearningRate(0.05), data);
        assertThat(model.predict(new double[] {1, 1}, 2)).containsExactly(new double[] {1.1, 1.7}, within(1e-4));
    }

    @Test
    void learnsFromPairsAndIgnoresThoseOfNoWeight() {
        double[][] states = {{1, 0}, {0, 1}, {-1, -1}, {2, 1}, {3, 3}};
        double[][] next =
                Matrix.of(states).times(Matrix.of(Samples.A).transpose()).toArray();
        next[4][0] = 1e9;
        KoopmanModel model = Samples.fit(LINEAR, SnapshotPairs.of(states, next).withWeights(1, 2, 1, 3, 0));
        assertThat(model.predict(new double[] {1, 1})).containsExactly(new double[] {1.1, 0.7}, within(1e-6));
        assertThat(model.warnings()).extracting(Warning::code).contains("lookahead-lowered");
    }

    @Test
    void resultsComeBackInTheUsersUnits() {
        Trajectory plain = Samples.linear(true, 40).episodes().get(0);
        Matrix x = plain.states();
        Trajectory scaled = Trajectory.of(Matrix.of(
                        x.rows(), 3, (i, j) -> j == 0 ? 1e6 * x.get(i, 0) + 5e7 : j == 1 ? 1e-6 * x.get(i, 1) : 0.1))
                .withInputs(
                        Matrix.of(x.rows(), 1, (i, j) -> 300 + plain.inputs().get(i, 0)));
        double[] next = Samples.fit(LINEAR, scaled).predict(new double[] {5.1e7, 1e-6, 0.1}, 302);
        assertThat(new double[] {(next[0] - 5e7) / 1e6, next[1] * 1e6, next[2]})
                .containsExactly(new double[] {1.1, 1.7, 0.1}, within(1e-6));
    }

    @Test
    void aDissipativeModelIsFoundForAStableSystem() {
        KoopmanModel model = Samples.fit(LINEAR.withGenerator(Generator.DISSIPATIVE), Samples.linear(false, 20, 20));
        assertThat(model.spectrum().spectralRadius()).isCloseTo(Math.hypot(0.9, 0.2), within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void aSeedRepeatsARunWhateverTheThreadsAndBesideAnotherFit(Optimizer optimizer) {
        Nndmd regressor = SMALL.withOptimizer(optimizer).withBatchSize(300).withIterations(10);
        Trajectories data = Samples.slowManifold(20, 12).run();
        Function<Integer, Supplier<Matrix>> fit = threads -> () -> Samples.koopman(regressor)
                .withExecution(Execution.standard().withThreads(threads))
                .fit(data)
                .a();
        Matrix alone = fit.apply(1).get();
        CompletableFuture<Matrix> other = CompletableFuture.supplyAsync(fit.apply(3), work -> new Thread(work).start());
        assertThat(fit.apply(2).get()).isEqualTo(alone);
        assertThat(other.join()).isEqualTo(alone);
        assertThat(Samples.fit(regressor.withSeed(1), data).a()).isNotEqualTo(alone);
    }

    @Test
    void aRunawayLossGoesBackToTheBestParametersWithAWarning() {
        Trajectories data = Samples.linear(false, 20, 20);
        KoopmanModel model = Samples.fit(
                LINEAR.withLookahead(1)
                        .withOptimizer(Optimizer.ADAM)
                        .withLearningRate(1e4)
                        .withIterations(600),
                data);
        assertThat(model.warnings()).extracting(Warning::code).contains("training-diverged");
        assertThat(model.spectrum().spectralRadius()).isCloseTo(Math.hypot(0.9, 0.2), within(0.01));
    }

    @Test
    void trainingStopsWhenTheHeldOutLossNoLongerFalls() {
        Random random = new Random(1);
        double[][][] noise = new double[40][][];
        Arrays.setAll(
                noise,
                i -> Matrix.of(2, 2, (row, column) -> random.nextGaussian()).toArray());
        KoopmanModel model = Samples.fit(
                Nndmd.create().withValidation(0.25).withPatience(2).withIterations(5000), Trajectories.of(noise));
        double[] heldOut = model.diagnostics().get("loss-history").column("validation");
        assertThat(heldOut).hasSizeLessThan(20);
        assertThat(heldOut[heldOut.length - 3])
                .isEqualTo(Arrays.stream(heldOut).min().orElseThrow());
        assertThat(model.warnings()).extracting(Warning::code).contains("poor-fit");
    }

    @Test
    void progressReachesItsTotalAndTheHistoryShowsEachHorizon() {
        List<Long> left = new ArrayList<>();
        KoopmanModel model = Samples.koopman(SMALL)
                .withExecution(Execution.standard().withProgress((stage, done, total) -> {
                    if (stage.equals("training")) {
                        left.add(total - done);
                    }
                }))
                .fit(Samples.linear(false, 9));
        assertThat(left)
                .isSortedAccordingTo(Comparator.reverseOrder())
                .startsWith(29L)
                .endsWith(0L);
        Table history = model.diagnostics().get("loss-history");
        assertThat(history.columns()).containsExactly("iteration", "horizon", "training");
        assertThat(history.column("horizon")).containsExactly(1, 1, 4, 4, 4);
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptEndsTrainingBeforeItsNextStep(Optimizer optimizer) {
        List<Long> steps = new ArrayList<>();
        Koopman koopman = Samples.koopman(SMALL.withOptimizer(optimizer))
                .withExecution(Execution.standard().withProgress((stage, done, total) -> {
                    if (stage.equals("training") && steps.add(done) && done == 3) {
                        Thread.currentThread().interrupt();
                    }
                }));
        assertThatThrownBy(() -> koopman.fit(Samples.linear(false, 9))).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(steps).containsExactly(1L, 2L, 3L);
    }

    @Test
    void askingForAGpuWithTheCpuLibraryIsRefused() {
        assertThatThrownBy(() -> Samples.fit(SMALL.withDevice(Device.GPU), Samples.linear(false, 9)))
                .isInstanceOf(SpecException.class)
                .hasMessageContainingAll("no GPU", "PYTORCH_LIBRARY_PATH");
    }

    @Test
    void aSpecNamesLayersByAListOrAsLinear() {
        assertThat(Regressor.parse("nndmd(encoder=[8,4],decoder=linear)"))
                .isEqualTo(Nndmd.create().withEncoder(8, 4).withDecoder());
        assertThatThrownBy(() -> Regressor.parse("nndmd(decoder=[0])")).hasMessageContaining("list of widths");
        assertThatThrownBy(() -> Samples.fit(SMALL.withEncoder(4096, 4096, 4096), Samples.linear(false, 9)))
                .hasMessageContaining("the limit is");
    }
}
