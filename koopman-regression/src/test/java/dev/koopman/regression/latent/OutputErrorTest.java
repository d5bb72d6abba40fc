package dev.koopman.regression.latent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.linalg.optimize.NormalEquations;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class OutputErrorTest {
    private static final double STEP = 1e-6;

    @Property(seed = "1", tries = 12)
    void theGradientAgreesWithFiniteDifferences(
            @ForAll @IntRange(min = 1, max = 4) int order,
            @ForAll @IntRange(max = 2) int inputs,
            @ForAll @IntRange(max = 3) int units,
            @ForAll boolean summed,
            @ForAll @IntRange(max = 1000) int seed) {
        Random random = new Random(seed);
        Trajectory rows = Trajectory.of(Matrix.of(30, 2, (i, j) -> random.nextGaussian()));
        rows = inputs == 0 ? rows : rows.withInputs(Matrix.of(30, inputs, (i, j) -> random.nextGaussian()));
        List<Integer> sums = summed ? List.of(1) : List.of();
        TrainingSet data = TrainingSet.read(
                        rows.withWeights(random.doubles(30, 0.5, 2).toArray()), Long.MAX_VALUE)
                .withIntegrating(sums);
        StateNetwork network = new StateNetwork(order, inputs, 2, units);
        List<Sequence> runs = data.runs(12);
        int size = network.weights() + runs.size() * (order + sums.size());
        Regulariser regulariser = new Regulariser(
                random.doubles(size).toArray(),
                random.doubles(size).toArray(),
                random.doubles(order, 0, 0.1).toArray());
        OutputError error = new OutputError(network, data, runs, sums, regulariser, LinearAlgebra.standard());
        double[] point = random.doubles(size, -0.3, 0.3).toArray();

        NormalEquations equations = error.linearize(point);
        assertThat(equations.value()).isCloseTo(valueAt(error, point, 0, 0), within(1e-12 * equations.value()));
        double[] gradient = equations.gradient();
        for (int j = 0; j < size; j++) {
            double difference = (valueAt(error, point, j, STEP) - valueAt(error, point, j, -STEP)) / (2 * STEP);
            assertThat(2 * gradient[j]).isCloseTo(difference, within(1e-7 * equations.value()));
        }
    }

    private static double valueAt(OutputError error, double[] point, int parameter, double change) {
        double[] moved = point.clone();
        moved[parameter] += change;
        return error.value(moved, Double.POSITIVE_INFINITY);
    }
}
