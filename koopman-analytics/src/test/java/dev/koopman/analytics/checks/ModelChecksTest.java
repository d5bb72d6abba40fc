package dev.koopman.analytics.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.Examples;
import dev.koopman.api.Koopman;
import dev.koopman.api.analysis.CheckContext;
import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelChecksTest {
    private static final KoopmanModel DRIVEN =
            KoopmanModel.of(Dynamics.discrete(Examples.A, Matrix.of(new double[][] {{1, 0}, {0, 1}, {1, 1}})), 1);

    @ParameterizedTest
    @MethodSource("dev.koopman.analytics.Examples#everyKind")
    void anExactModelOfAnyKindPasses(Examples.Exact exact) {
        List<Warning> found = ModelChecks.run(CheckContext.ofTrainingData(exact.model(), Examples.once(exact.data())));

        assertThat(Examples.codes(found))
                .isEqualTo(exact.name().equals("defective") ? List.of("parallel-modes") : List.of());
        assertThat(ModelChecks.onNewData(exact.model(), exact.data())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void theSlowManifoldPasses(int degree) {
        assertThat(afterFit("polynomial(degree=" + degree + ")", "edmd", Examples.slowManifold(1)))
                .isEmpty();
    }

    @Test
    void instabilityIsSaidOnceWithOrWithoutData() {
        Trajectory growing = Trajectory.of(Matrix.of(30, 1, (k, j) -> Math.pow(1.1, k)));
        KoopmanModel model = Koopman.parse("identity", "edmd").fit(growing);

        assertThat(Examples.codes(ModelChecks.onTrainingData(model, growing))).containsExactly("unstable");
        assertThat(ModelChecks.onNewData(model, growing)).isEqualTo(model.warnings());
        assertThat(ModelChecks.run(CheckContext.of(model))).isEqualTo(model.warnings());
    }

    @Test
    void nearlyDependentFeaturesWarnUntilTheAdviceIsTaken() {
        Trajectory offset = Trajectory.of(Matrix.of(300, 1, (k, j) -> 100 + Math.sin(0.7 * k) + Math.sin(1.9 * k)));

        assertThat(afterFit("polynomial(degree=4)", "edmd", offset)).contains("ill-conditioned");
        assertThat(afterFit("polynomial(degree=4)", "edmd(ridge=1)", offset)).doesNotContain("ill-conditioned");
        assertThat(afterFit("standardize | polynomial(degree=4)", "edmd", offset))
                .isEmpty();
    }

    @Test
    void aChannelThatTruncationLosesIsNamed() {
        Trajectory data = Trajectory.of(Matrix.of(
                        200, 4, (k, j) -> j < 2 ? 1000 * Math.cos(0.3 * k + j) : Math.cos(1.1 * k + j)))
                .withStateNames("p", "q", "small", "tiny");
        KoopmanModel model = Koopman.parse("identity", "dmd(rank=2)").fit(data);

        assertThat(ModelChecks.onTrainingData(model, data)).singleElement().satisfies(warning -> {
            assertThat(warning.code()).isEqualTo("poor-readout");
            assertThat(warning.message()).contains("misses small by 100%, tiny by 100%");
        });
    }

    @Test
    void aFieldIsJudgedAsAWhole() {
        Random random = new Random(1);
        Trajectory field = Trajectory.of(Matrix.of(
                40,
                3000,
                (k, j) -> (j < 1500 ? Math.cos(0.3 * k + j) + Math.cos(0.8 * k + 2 * j) : 0)
                        + 1e-3 * random.nextGaussian()));

        assertThat(afterFit("identity", "dmd(rank=4)", field)).isEmpty();
        assertThat(afterFit("identity", "dmd(rank=2)", field)).containsExactly("poor-readout");
    }

    @Test
    void feedbackWarnsUntilASignalIsAdded() {
        assertThat(afterFit("identity", "edmd", closedLoop(1e-4))).contains("feedback-input");
        assertThat(afterFit("identity", "edmd", closedLoop(0.1))).isEmpty();
    }

    @Test
    void inputsThatMoveTogetherWarn() {
        Random random = new Random(1);
        Matrix inputs = Examples.random(200, 2, random).times(Matrix.of(new double[][] {{1, 2}, {0, 1e-4}}));
        Trajectory data =
                DRIVEN.simulate(Trajectory.of(Examples.random(200, 3, random)).withInputs(inputs));

        assertThat(afterFit("identity", "edmd", data)).containsExactly("poor-input");
    }

    @Test
    void twoSinesCannotIdentifyFourDelays() {
        Trajectory data = Examples.delayed(Matrix.of(200, 1, (k, j) -> Math.sin(0.4 * k) + Math.sin(1.3 * k)));

        assertThat(afterFit("delay(count=4, inputs=true)", "edmd", data)).contains("poor-input");
    }

    @Test
    void aConstantInputIsLeftToTheFitsOwnWarning() {
        Trajectory data = Examples.delayed(Matrix.of(100, 1, (k, j) -> 1));

        assertThat(afterFit("delay(count=1)", "edmd", data)).containsExactly("constant-input");
    }

    @Test
    void newDataBeyondTheTrainingRangeIsNamedEvenInOneRow() {
        KoopmanModel model =
                Koopman.parse("identity", "edmd").fit(Trajectory.of(Matrix.of(50, 1, (k, j) -> Math.pow(-1, k))));
        Trajectory spike = Trajectory.of(Matrix.of(
                20_000, 1, (k, j) -> k == 15_000 ? -7 : k == 3 ? Double.NaN : 1.2 * Math.pow(-1, k)));

        assertThat(ModelChecks.onNewData(model, spike)).singleElement().satisfies(warning -> {
            assertThat(warning.code()).isEqualTo("out-of-range");
            assertThat(warning.message()).contains("x1 reaches -7 (trained from -1 to 1)");
        });
        assertThat(ModelChecks.onNewData(model, spike.rowRange(0, 1000))).isEmpty();
    }

    @Test
    void thePaddedLastInputIsNotOutOfRange() {
        Random random = new Random(1);
        Matrix inputs = Matrix.of(100, 2, (k, j) -> 10 + random.nextDouble());
        Trajectory data = DRIVEN.simulate(Trajectory.of(Matrix.zeros(100, 3)).withInputs(inputs));
        KoopmanModel model = Koopman.parse("identity", "edmd").fit(data);

        assertThat(ModelChecks.onNewData(model, data.withInputs(inputs.rowRange(0, 99))))
                .isEmpty();
    }

    @Test
    void endlessDataIsReadOnlySoFarAndSampledThroughout() {
        int channels = 64;
        AtomicLong read = new AtomicLong();
        DataSource endless = new DataSource() {
            @Override
            public Schema schema() {
                return Schema.of(Channels.of(channels, 0));
            }

            @Override
            public void read(Consumer<Block> consumer) {
                double[][] columns = new double[channels][1000];
                while (true) {
                    long first = read.getAndAdd(1000);
                    Arrays.setAll(columns[0], i -> (double) (first + i));
                    consumer.accept(Block.of("1", first == 0, columns, 0, 1000));
                }
            }
        };

        List<Trajectory> sample = CheckContext.ofNewData(
                        KoopmanModel.of(Dynamics.discrete(Matrix.identity(channels)), 1), endless)
                .sample()
                .orElseThrow()
                .episodes();

        assertThat(read.get() * channels).isBetween(16_000_000L, 17_000_000L);
        assertThat(sample).hasSize(2000).allMatch(pair -> pair.state(1)[0] == pair.state(0)[0] + 1);
        // The mean of 2,000 uniform draws has a standard deviation of 0.0065.
        assertThat(sample.stream()
                                .mapToDouble(pair -> pair.state(0)[0])
                                .average()
                                .orElseThrow()
                        / (double) read.get())
                .isCloseTo(0.5, within(0.03));
    }

    @Test
    void aCheckThatFailsBecomesAWarning() {
        Channels channels = Channels.of(1, 0);
        Lifting broken = Examples.lifting(channels, 1, (z, x) -> {
            throw new IllegalStateException("no licence");
        });
        KoopmanModel model = KoopmanModel.of(
                Schema.of(channels), Lifting.identity(channels), Dynamics.discrete(Matrix.diagonal(0.5)), broken);

        assertThat(ModelChecks.onNewData(model, Trajectory.of(Matrix.columnOf(4, 2, 1))))
                .containsExactly(new Warning("check-failed", "the check readout could not run: no licence"));
    }

    private static List<String> afterFit(String observables, String regressor, DataSource data) {
        return Examples.codes(
                ModelChecks.onTrainingData(Koopman.parse(observables, regressor).fit(data), data));
    }

    /** x′ = 0.9 x + u + a disturbance, under u = −0.5 x + a random signal of this size. */
    private static Trajectory closedLoop(double dither) {
        Random random = new Random(1);
        double[] x = new double[300];
        double[] u = new double[300];
        for (int k = 0; k < x.length - 1; k++) {
            u[k] = -0.5 * x[k] + dither * random.nextGaussian();
            x[k + 1] = 0.9 * x[k] + u[k] + random.nextGaussian();
        }
        return Trajectory.of(Matrix.columnOf(x)).withInputs(Matrix.columnOf(u));
    }
}
