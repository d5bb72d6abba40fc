package dev.koopman.analytics.folds;

import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import java.util.Random;

/** Small records of known systems, for the tests of validation, search and refinement. */
public final class Records {
    /** The eigenvalues of {@link #oscillator} are RADIUS · exp(±i ANGLE). */
    public static final double RADIUS = 0.95;

    public static final double ANGLE = 0.4;

    private Records() {}

    /** One coordinate of a damped rotation under a random input, with noise on the measurement. */
    public static Trajectory oscillator(int rows, double noise, long seed) {
        Random random = new Random(seed);
        double[][] seen = new double[rows][1];
        double[][] inputs = new double[rows][1];
        double x = 0;
        double y = 0;
        for (int k = 0; k < rows; k++) {
            seen[k][0] = x + noise * random.nextGaussian();
            inputs[k][0] = random.nextGaussian();
            double turned = RADIUS * (Math.cos(ANGLE) * x - Math.sin(ANGLE) * y);
            y = RADIUS * (Math.sin(ANGLE) * x + Math.cos(ANGLE) * y) + inputs[k][0];
            x = turned;
        }
        return Trajectory.of(seen).withInputs(inputs);
    }

    /** Independent standard normal values. */
    public static Trajectory noise(int rows, int channels, long seed) {
        Random random = new Random(seed);
        return Trajectory.of(Matrix.of(rows, channels, (row, channel) -> random.nextGaussian()));
    }

    /** One channel that counts the rows, from a first value on. */
    public static Trajectory ramp(int first, int rows) {
        return Trajectory.of(Matrix.of(rows, 1, (row, channel) -> first + row));
    }
}
