package dev.koopman.analytics.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.analytics.folds.Records;
import dev.koopman.analytics.runs.Run;
import dev.koopman.analytics.runs.Sample;
import dev.koopman.api.Koopman;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.linalg.optimize.NormalEquations;
import dev.koopman.linalg.optimize.Objective;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RolloutErrorTest {
    private static final double[] ERROR_WEIGHTS = {0.7, 1.9};
    private static final Trajectory DATA = Records.noise(90, 2, 1)
            .withInputs(Records.noise(90, 2, 2).states())
            .withWeights(IntStream.range(0, 90).mapToDouble(row -> 1 + row % 3).toArray());

    static Stream<Koopman> recipes() {
        return Stream.of(
                        Koopman.parse("identity", "edmd"),
                        Koopman.parse("delay(count=3, inputs=true) | standardize", "edmd(offset=true)"),
                        Koopman.parse(
                                "delay(count=2, lag=2, inputs=true) | standardize | rbf(count=4)", "edmd(ridge=1)"),
                        Koopman.parse("delay(count=2) + polynomial(degree=2)", "bilinear(ridge=100)"),
                        Koopman.parse("delay(count=2) | fourier(count=2)", "dmdc(rank=6, outputRank=4)"))
                .flatMap(recipe -> Arrays.stream(Rollout.values()).map(recipe::withRollout));
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void theAdjointAgreesWithCentralDifferences(Koopman recipe) {
        KoopmanModel model = recipe.fit(DATA);
        requireGradient(error(model, 7), moved(new TrainableOperator(model).values()), 1e-6);
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void theErrorIsThatOfTheModelsOwnSimulation(Koopman recipe) {
        KoopmanModel model = recipe.fit(DATA);
        TrainableOperator operator = new TrainableOperator(model);
        double[] values = moved(operator.values());
        Matrix miss = operator.with(values).simulate(DATA).states().minus(DATA.states());
        double[] weights = DATA.weights();
        double sum = 0;
        double total = 0;
        for (int row = model.startRows(); row < DATA.rows(); row++) {
            sum += weights[row - 1]
                    * (ERROR_WEIGHTS[0] * Math.pow(miss.get(row, 0), 2)
                            + ERROR_WEIGHTS[1] * Math.pow(miss.get(row, 1), 2));
            total += weights[row - 1];
        }
        assertThat(error(model, DATA.rows()).evaluate(values, new double[values.length]))
                .isCloseTo(sum / total, within(1e-10));
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void theForwardSensitivitiesGiveTheAdjointsGradient(Koopman recipe) {
        KoopmanModel fitted = recipe.fit(DATA);
        KoopmanModel model = RolloutResiduals.suit(fitted) ? fitted : fitted.withRollout(Rollout.RELIFT);
        double[] values = moved(new TrainableOperator(model).values());
        double[] expected = new double[values.length];
        double mean = error(model, 7).evaluate(values, expected);
        NormalEquations equations =
                new RolloutResiduals(model, error(model, 7), LinearAlgebra.standard()).linearize(values);
        assertThat(Arrays.stream(equations.gradient())
                        .map(half -> 2 * half * mean / equations.value())
                        .toArray())
                .containsExactly(expected, within(1e-10));
    }

    @Test
    void theWhitenedAndPenalisedObjectiveHasTheRightGradientToo() {
        KoopmanModel model =
                Koopman.parse("delay | polynomial", "edmd(ridge=100)").fit(DATA);
        Descent descent = new Descent(model, Sample.of(DATA, Progress.NONE), ERROR_WEIGHTS, LinearAlgebra.standard());
        requireGradient(
                descent.objective(descent.error(5), 3),
                moved(new double[new TrainableOperator(model).values().length]),
                1e-4);
    }

    @Test
    void onlyTheRowsThatMatterAreFree() {
        KoopmanModel model = Koopman.parse(
                        "delay(count=3, inputs=true) | standardize | rbf(count=5)", "edmd(offset=true)")
                .fit(DATA);
        assertThat(new TrainableOperator(model).free).containsExactly(0, 1, 14, 15, 16, 17, 18);
        assertThat(new TrainableOperator(model.withRollout(Rollout.RELIFT)).free)
                .containsExactly(0, 1);
    }

    private static void requireGradient(Objective function, double[] point, double step) {
        double[] gradient = new double[point.length];
        function.evaluate(point, gradient);
        double largest = Arrays.stream(gradient).map(Math::abs).max().orElseThrow();
        assertThat(largest).isPositive();
        for (int i = 0; i < point.length; i += 1 + point.length / 40) {
            double[] above = point.clone();
            double[] below = point.clone();
            above[i] += step;
            below[i] -= step;
            double change = function.evaluate(above, new double[point.length])
                    - function.evaluate(below, new double[point.length]);
            // Rounding in the difference is about 1e-16 over the step.
            assertThat(gradient[i]).isCloseTo(change / (2 * step), within(1e-7 * largest));
        }
    }

    private static RolloutError error(KoopmanModel model, int horizon) {
        Sample sample = Sample.of(DATA, Progress.NONE);
        return new RolloutError(
                model,
                new TrainableOperator(model),
                sample,
                Run.over(sample.segments(), model.startRows(), horizon, horizon, Long.MAX_VALUE),
                ERROR_WEIGHTS);
    }

    private static double[] moved(double[] values) {
        Random random = new Random(3);
        return Arrays.stream(values)
                .map(value -> value + 0.01 * random.nextGaussian())
                .toArray();
    }
}
