package dev.koopman.tests.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Autoregression;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Scoring;
import dev.koopman.api.model.Spectrum;
import dev.koopman.io.ModelFile;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoregressionTest {
    private static final LinearAlgebra ALGEBRA = LinearAlgebra.standard();

    /** The last rows are wide enough to be summarised a channel at a time. */
    @ParameterizedTest
    @CsvSource({
        "true, false, 3, 0, false, 0",
        "true, true, 3, 0, true, 2",
        "false, true, 2, 1, true, 0.5",
        "true, false, 1, 2, true, 3",
        "true, true, 70, 0, false, 0",
        "true, true, 60, 1, true, 5"
    })
    void itIsTheRegressionOnAllChannelsRowsStacked(
            boolean shared, boolean increments, int delays, int inputs, boolean offset, double ridge) {
        int channels = 4;
        Trajectory data = walk(200, channels, inputs);
        KoopmanModel model = Koopman.parse(
                        "identity", spec(shared, increments, delays, inputs, offset) + ", ridge=" + ridge + ")")
                .fit(data);

        // The unknowns are the law's coefficients, and then each channel's own for the inputs and the constant.
        Matrix x = data.states();
        Matrix u = data.inputs();
        int lags = increments ? delays : delays + 1;
        int common = shared ? lags : lags * channels * channels;
        int own = inputs * (delays + 1) + (offset ? 1 : 0);
        int equations = (data.rows() - delays - 1) * channels;
        Matrix design = Matrix.of(equations, common + own * channels, (row, column) -> {
            int k = delays + row / channels;
            int channel = row % channels;
            if (column >= common) {
                int j = (column - common) % own;
                return (column - common) / own != channel
                        ? 0
                        : j == inputs * (delays + 1) ? 1 : u.get(k - j / inputs, j % inputs);
            }
            int source = shared ? channel : column / lags % channels;
            int at = k - column % lags;
            return !shared && column / lags / channels != channel
                    ? 0
                    : x.get(at, source) - (increments ? x.get(at - 1, source) : 0);
        });
        Matrix before = Matrix.of(
                equations, 1, (row, unused) -> increments ? x.get(delays + row / channels, row % channels) : 0);
        Matrix next = Matrix.of(equations, 1, (row, unused) -> x.get(delays + row / channels + 1, row % channels));
        Matrix penalty = Matrix.diagonal(IntStream.range(0, design.columns())
                .mapToDouble(j -> offset && j >= common && (j - common) % own == own - 1 ? 0 : Math.sqrt(ridge))
                .toArray());
        Matrix expected = design.times(ALGEBRA.leastSquares(
                                design.above(penalty), next.minus(before).above(Matrix.zeros(design.columns(), 1)))
                        .coefficients())
                .plus(before);

        Matrix predicted = Trajectories.from(model.simulate(data, Scoring.horizon(1)))
                .episodes()
                .get(0)
                .states();
        assertThat(predicted.rowRange(delays + 1, data.rows()).transpose().toColumnMajor())
                .containsExactly(expected.column(0), within(1e-7));
        assertThat(model.provenance().pairs()).isEqualTo(data.rows() - delays - 1);
    }

    @ParameterizedTest
    @CsvSource({
        "true, false, 0, false",
        "true, false, 2, true",
        "true, true, 1, false",
        "true, true, 0, true",
        "false, true, 2, true"
    })
    void itsStepsAndSpectrumAreThoseOfItsMatrices(boolean shared, boolean increments, int inputs, boolean offset) {
        Trajectory data = walk(80, 3, inputs);
        KoopmanModel model =
                KoopmanModel.restore(Koopman.parse("standardize", spec(shared, increments, 3, inputs, offset) + ")")
                        .fit(data)
                        .save());
        KoopmanModel dense = model.withDynamics(Dynamics.discrete(model.a(), model.b()));

        assertThat(model.dynamics().autoregression()).isPresent();
        assertThat(model.simulate(data)
                        .states()
                        .minus(dense.simulate(data).states())
                        .norm())
                .isLessThan(1e-8);
        Spectrum spectrum = model.spectrum();
        int size = spectrum.size();
        Matrix values = Matrix.ofComplex(
                size, size, (i, j) -> i == j ? spectrum.eigenvalues().get(i) : Complex.ZERO);
        Matrix right = spectrum.eigenvectors();
        Matrix left = spectrum.eigenfunctionCoefficients();
        assertThat(right.columnNorms())
                .containsExactly(DoubleStream.generate(() -> 1).limit(size).toArray(), within(1e-12));
        assertThat(model.a().times(right).minus(right.times(values)).norm()).isLessThan(1e-9);
        if (!(increments && offset)) { // A drift has no basis of eigenvectors, and nor have earlier inputs.
            assertThat(left.times(model.a()).minus(values.times(left)).norm()).isLessThan(1e-8 * left.norm());
            int simple = size - 3 * inputs;
            assertThat(left.times(right)
                            .rowRange(0, simple)
                            .minus(Matrix.identity(size).rowRange(0, simple))
                            .norm())
                    .isLessThan(1e-7);
        }
    }

    @Test
    void aWideLawIsNeverHeldAsASquareMatrix() {
        Trajectory data = walk(200, 100, 0);
        Koopman recipe = Koopman.parse("identity", "hdmd(delays=49, shared=true, increments=true)");
        KoopmanModel model = KoopmanModel.restore(recipe.fit(data).save());

        // A would take 200 MB.
        assertThat(NoisySystems.allocated(() -> {
                    assertThat(model.spectrum().eigenvalues()).hasSize(5000);
                    assertThat(model.forecast(data, 20).states().isFinite()).isTrue();
                    assertThat(dev.koopman.analytics.checks.ModelChecks.onTrainingData(model, data))
                            .isEmpty();
                    assertThat(ModelFile.toBytes(model.save()).length).isLessThan(100_000);
                }))
                .isLessThan(100_000_000);
        assertThatThrownBy(() -> recipe.accumulator(data.schema())).hasMessageContaining("cannot accumulate");
    }

    @Test
    void anAccumulatorGivesTheSameLaw() {
        Trajectory data = walk(100, 2, 1);
        Koopman recipe = Koopman.parse("identity", "hdmdc(delays=2, shared=true, increments=true)")
                .withFeedthrough(true);

        assertThat(recipe.accumulator(data.schema())
                        .add(data)
                        .model()
                        .a()
                        .minus(recipe.fit(data).a())
                        .norm())
                .isLessThan(1e-9);
    }

    @Test
    void theNaiveForecastsRepeatTheLastRowOrSeason() {
        Trajectory data = walk(30, 2, 0);

        assertThat(Autoregression.seasonal(2, 12)
                        .toModel(data.schema())
                        .forecast(data, 24)
                        .states())
                .isEqualTo(data.states().rowRange(18, 30).above(data.states().rowRange(18, 30)));
        Trajectory driven = walk(30, 2, 1);
        assertThat(KoopmanModel.restore(Autoregression.seasonal(2, 1)
                                .toModel(driven.schema())
                                .save())
                        .simulate(driven)
                        .state(29))
                .containsExactly(driven.state(0));
        assertThat(Autoregression.shared(2, 0)
                        .withOffset(4, 5)
                        .toModel(data.schema())
                        .forecast(data, 3)
                        .state(2))
                .containsExactly(4, 5);
    }

    @Test
    void whatOnlyDmdHasIsRefused() {
        assertThatThrownBy(() -> Koopman.parse("identity", "hdmd(delays=3, shared=true, rank=2)"))
                .hasMessageContaining("no rank");
        assertThatThrownBy(() -> Koopman.parse("polynomial", "hdmd(delays=3, increments=true)")
                        .fit(walk(50, 2, 0)))
                .hasMessageContaining("offset=true");
    }

    private static String spec(boolean shared, boolean increments, int delays, int inputs, boolean offset) {
        return (inputs > 0 ? "hdmdc" : "hdmd") + "(delays=" + delays + ", shared=" + shared + ", increments="
                + increments + ", offset=" + offset;
    }

    private static Trajectory walk(int rows, int channels, int inputs) {
        Random random = new Random(1);
        Trajectory walk = NoisySystems.secondOrder(
                rows, channels, (now, before) -> 1.5 * now - 0.5 * before, random::nextGaussian);
        return Trajectory.of(walk.states().plus(Matrix.of(rows, channels, (k, channel) -> 300 + channel)))
                .withInputs(Matrix.of(rows, inputs, (k, input) -> 5 + random.nextGaussian()));
    }
}
