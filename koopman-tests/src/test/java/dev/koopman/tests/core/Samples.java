package dev.koopman.tests.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Data with known answers, and comparisons. */
final class Samples {
    private Samples() {}

    static Matrix gaussian(Random random, int rows, int columns, boolean complex) {
        Matrix real = Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
        return complex ? Matrix.ofComplex(real, gaussian(random, rows, columns, false)) : real;
    }

    /** The norm of A is below 1, so the system is stable. */
    static Dynamics stableSystem(Random random, int states, int inputs, boolean complex) {
        Matrix a = gaussian(random, states, states, complex).plus(Matrix.identity(states));
        return Dynamics.discrete(
                a.times(0.97 / LinearAlgebra.standard().svd(a).values()[0]), gaussian(random, states, inputs, complex));
    }

    /** Runs the recurrence itself, under random inputs, with noise added to each step. */
    static Trajectory run(Dynamics system, Random random, int rows, double noise) {
        boolean complex = system.a().isComplex();
        Matrix inputs = gaussian(random, rows, system.b().columns(), complex);
        List<Matrix> states = new ArrayList<>(List.of(gaussian(random, system.size(), 1, complex)));
        for (int k = 0; k < rows - 1; k++) {
            Matrix drive = system.b().times(inputs.rowRange(k, k + 1).transpose());
            states.add(system.a()
                    .times(states.get(k))
                    .plus(drive)
                    .plus(gaussian(random, system.size(), 1, complex).times(noise)));
        }
        Matrix all =
                Matrix.ofComplex(rows, system.size(), (k, i) -> states.get(k).entry(i, 0));
        return Trajectory.of(complex ? all : all.realPart()).withInputs(inputs);
    }

    static Trajectories runs(Dynamics system, Random random, double noise, int... lengths) {
        return Trajectories.of(Arrays.stream(lengths)
                .mapToObj(rows -> run(system, random, rows, noise))
                .toList());
    }

    /** The map x1′ = 0.9 x1, x2′ = 0.5 x2 + x1², which is linear on x1, x2 and x1². */
    static Trajectory slowMap(double x1, double x2, int rows) {
        double pull = x1 * x1 / (0.81 - 0.5);
        return Trajectory.of(Matrix.of(
                rows,
                2,
                (k, i) -> i == 0 ? x1 * Math.pow(0.9, k) : (x2 - pull) * Math.pow(0.5, k) + pull * Math.pow(0.81, k)));
    }

    static Trajectories slowMaps(Random random) {
        return Trajectories.of(IntStream.range(0, 20)
                .mapToObj(e -> slowMap(random.nextDouble(-1, 1), random.nextDouble(-1, 1), 8))
                .toList());
    }

    /** Delivers the same rows in blocks of another size, and perhaps only once. */
    static DataSource inBlocks(Trajectories data, int size, boolean rereadable) {
        return new DataSource() {
            private boolean read;

            @Override
            public Schema schema() {
                return data.schema();
            }

            @Override
            public boolean isRereadable() {
                return rereadable;
            }

            @Override
            public void read(Consumer<Block> consumer) {
                assertThat(rereadable || !read).as("read only once").isTrue();
                read = true;
                for (Trajectory episode : data.episodes()) {
                    double[][] columns = episode.table().transpose().toArray();
                    for (int from = 0; from < episode.rows(); from += size) {
                        consumer.accept(Block.of(
                                episode.label(), from == 0, columns, from, Math.min(episode.rows(), from + size)));
                    }
                }
            }
        };
    }

    /** Asserts a relative difference in the Frobenius norm. */
    static void assertClose(Matrix actual, Matrix expected, double tolerance) {
        assertThat(actual.minus(expected).norm())
                .as("%s\nagainst %s", actual, expected)
                .isLessThanOrEqualTo(tolerance * Math.max(Double.MIN_NORMAL, expected.norm()));
    }

    static void assertHasEigenvalues(KoopmanModel model, double tolerance, List<Complex> expected) {
        for (Complex value : expected) {
            assertThat(model.spectrum().eigenvalues())
                    .as("near %s", value)
                    .anyMatch(found -> found.minus(value).abs() <= tolerance);
        }
    }

    static List<String> codes(List<Warning> warnings) {
        return warnings.stream().map(Warning::code).toList();
    }
}
