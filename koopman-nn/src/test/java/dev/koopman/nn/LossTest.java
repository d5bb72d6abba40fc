package dev.koopman.nn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.nn.Nndmd.Activation;
import dev.koopman.nn.Nndmd.Device;
import dev.koopman.nn.Nndmd.Generator;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LossTest {
    private static final Declaration DECLARATION = new Nndmd.Provider().declaration();
    private static final Arguments SMALL = DECLARATION
            .defaults()
            .with(Hyperparameters.LATENT, 3)
            .with(Hyperparameters.ENCODER, List.of(4, 3))
            .with(Hyperparameters.DECODER, List.of(3))
            .with(Hyperparameters.LINEARITY, 0.7)
            .with(Hyperparameters.RECONSTRUCTION, 0.3);

    /** A loss at random parameters, over episodes of unequal lengths in several batches. */
    private static final class Fixture implements AutoCloseable {
        final BatchExecutor executor;
        final Trajectories data;
        final TrainingData episodes;
        final Architecture shape;
        final Units units;
        final Loss loss;
        final List<WindowBatch> batches;
        final double[] point;

        Fixture(Arguments arguments, Trajectories data) {
            DjlDefaults.apply(System.getProperties(), System.getenv());
            this.data = data;
            executor = BatchExecutor.start(Device.CPU, 2);
            episodes = TrainingData.read(data);
            shape = new Architecture(
                    arguments, 2, data.schema().channels().inputWidth(), 0.3, LinearAlgebra.standard());
            units = new Units(episodes.states(), episodes.inputs(), arguments.get(Hyperparameters.GENERATOR));
            loss = new Loss(shape, arguments, executor);
            batches = WindowBatch.all(
                    Window.over(episodes.normalised(units.inputCentres()), 6, 6), 20, executor.manager());
            point = new Random(2).doubles(shape.size(), -1, 1).toArray();
        }

        @Override
        public void close() {
            executor.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void theGradientAgreesWithFiniteDifferencesForEachGenerator(Generator generator) {
        checkGradient(SMALL.with(Hyperparameters.GENERATOR, generator), true);
    }

    @ParameterizedTest
    @EnumSource
    void theGradientAgreesWithFiniteDifferencesForEachActivation(Activation activation) {
        checkGradient(SMALL.with(Hyperparameters.ACTIVATION, activation), false);
    }

    private static void checkGradient(Arguments arguments, boolean forced) {
        try (Fixture at = new Fixture(arguments, Samples.linear(forced, 8, 3, 1))) {
            double[] gradient = new double[at.point.length];
            at.loss.evaluate(at.batches, at.point, gradient);
            double step = 1e-6;
            for (int i = 0; i < gradient.length; i++) {
                double[] moved = at.point.clone();
                moved[i] += step;
                double above = at.loss.value(at.batches, moved);
                moved[i] -= 2 * step;
                double slope = (above - at.loss.value(at.batches, moved)) / (2 * step);
                // Rounding in a loss of order 10, over the step, is about 1e-9.
                assertThat(gradient[i]).as("parameter %d", i).isCloseTo(slope, within(1e-7));
            }
        }
    }

    /** The plain model is stepped one row at a time in the user's units; DJL doubles powers on normalised data. */
    @ParameterizedTest
    @EnumSource
    void thePlainModelGivesDjlsLossToRounding(Activation activation) {
        for (boolean forced : new boolean[] {false, true}) {
            Trajectories data = Samples.linear(forced, 6, 3, 1);
            if (forced) {
                data = data.withInputs(data.episodes().stream()
                        .map(episode -> Matrix.of(
                                        episode.rows(),
                                        1,
                                        (i, j) -> 20 + episode.inputs().get(i, 0))
                                .toArray())
                        .toArray(double[][][]::new));
            }
            try (Fixture at = new Fixture(SMALL.with(Hyperparameters.ACTIVATION, activation), data)) {
                assertThat(at.loss.value(at.batches, at.point)).isCloseTo(plainLoss(at), within(1e-11));
            }
        }
    }

    private static double plainLoss(Fixture at) {
        Estimate estimate =
                at.units.estimate(at.shape, at.point, at.data.schema().channels(), LinearAlgebra.standard());
        Lifting encoder = estimate.coordinates().orElseThrow().encoder();
        Lifting decoder = estimate.coordinates().orElseThrow().decoder();
        double[] inverses = at.episodes.states().inverses();
        double sum = 0;
        int rows = 0;
        for (Trajectory episode : at.data.episodes()) {
            double[] z = encoder.lift(episode.state(0));
            for (int k = 0; k < episode.rows(); k++, rows++) {
                double[] x = episode.state(k);
                sum += meanSquare(decoder.lift(z), x, inverses)
                        + 0.7 * meanSquare(z, encoder.lift(x), new double[] {1, 1, 1})
                        + 0.3 * meanSquare(decoder.lift(encoder.lift(x)), x, inverses);
                z = estimate.dynamics()
                        .a()
                        .times(Matrix.columnOf(z))
                        .plus(estimate.dynamics()
                                .b()
                                .times(Matrix.columnOf(episode.inputs().row(k))))
                        .column(0);
            }
        }
        return sum / rows;
    }

    private static double meanSquare(double[] a, double[] b, double[] factors) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.pow((a[i] - b[i]) * factors[i], 2))
                .average()
                .orElseThrow();
    }

    @Test
    void anEvaluationLeavesNoTensorBehind() {
        try (Fixture at = new Fixture(SMALL, Samples.linear(true, 8, 3))) {
            int before = at.executor.manager().getManagedArrays().size();
            at.loss.evaluate(at.batches, at.point, new double[at.point.length]);
            at.loss.value(at.batches, at.point);
            assertThat(at.executor.manager().getManagedArrays()).hasSize(before);
        }
    }

    @Test
    void anOperatorThatOverflowsGivesAnInfiniteLoss() {
        try (Fixture at = new Fixture(SMALL, Samples.linear(false, 8))) {
            for (double size : new double[] {1e2, 1e6, 1e308}) {
                Arrays.fill(at.point, size);
                assertThat(at.loss.evaluate(at.batches, at.point, new double[at.point.length]))
                        .isInfinite();
            }
        }
    }
}
