package dev.koopman.observables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.matrix.Matrix;
import java.lang.management.ManagementFactory;
import java.util.Random;

/** Data, and the checks that every lifting here must pass. */
final class Liftings {
    private Liftings() {}

    /** Fits observables with a profile that refuses any pass over the data. */
    static Lifting withoutData(String spec, int channels) {
        return DataProfile.of(Channels.of(channels, 1)).fit(Observables.parse(spec));
    }

    static Lifting fit(String spec, Matrix rows) {
        return DataProfile.of(Trajectory.of(rows)).fit(Observables.parse(spec));
    }

    /** Returns values that are uniform in [−1, 1]. */
    static Matrix random(int rows, int columns, long seed) {
        Random random = new Random(seed);
        return Matrix.of(rows, columns, (i, j) -> 2 * random.nextDouble() - 1);
    }

    /** Checks that tiles of changing sizes, single rows and the restored lifting all give the same features. */
    static void assertOneResult(Lifting lifting) {
        Lifting restored = Lifting.restore(lifting.save(), lifting.channels());
        assertThat(restored.features()).isEqualTo(lifting.features());
        Evaluator evaluator = lifting.evaluator();
        Matrix rows = random(40, lifting.channels().width(), 1);
        for (int count : new int[] {5, 37, 2}) {
            double[][] lifted = new double[lifting.size()][count + 1];
            evaluator.liftTile(Tile.of(lifting, rows.transpose().toArray(), 3, count), lifted);
            for (int i = 0; i < count; i++) {
                double[] expected = lifting.lift(rows.row(3 + i));
                assertThat(Matrix.of(lifted).column(i)).containsExactly(expected, within(1e-13));
                assertThat(restored.lift(rows.row(3 + i))).containsExactly(expected);
            }
        }
    }

    /** Compares with the interface's central differences, whose error is near 1e-10 of the features' size. */
    @SuppressWarnings("UnnecessaryMethodReference") // The reference leaves the exact pullBack behind.
    static void assertExactPullBack(Lifting lifting, double... state) {
        Evaluator exact = lifting.evaluator();
        Evaluator differences = lifting.evaluator()::lift;
        double[] cotangent = random(1, lifting.size(), 2).row(0);
        double[] actual = random(1, state.length, 3).row(0);
        double[] expected = actual.clone();
        exact.pullBack(state, cotangent, actual);
        differences.pullBack(state, cotangent, expected);
        assertThat(actual).containsExactly(expected, within(1e-7));
    }

    /** The smallest object takes 16 bytes, so less than one for each row means that a row makes none. */
    static void assertRowsAllocateNothing(Lifting lifting) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Evaluator evaluator = lifting.evaluator();
        double[] window = random(1, lifting.channels().width(), 4).row(0);
        double[] lifted = new double[lifting.size()];
        evaluator.lift(window, lifted);
        int rows = 2000;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int row = 0; row < rows; row++) {
            evaluator.lift(window, lifted);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(rows);
    }
}
