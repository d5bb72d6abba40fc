package dev.koopman.tests.forecast;

import dev.koopman.api.data.Trajectory;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;

/** Records of systems that noise drives, whose laws are known. */
final class NoisySystems {
    private NoisySystems() {}

    /** Returns channels that each follow x(k + 1) = law(x(k), x(k − 1)) + noise. */
    static Trajectory secondOrder(int rows, int channels, DoubleBinaryOperator law, DoubleSupplier noise) {
        double[][] x = new double[rows][channels];
        for (int k = 2; k < rows; k++) {
            for (int channel = 0; channel < channels; channel++) {
                x[k][channel] = law.applyAsDouble(x[k - 1][channel], x[k - 2][channel]) + noise.getAsDouble();
            }
        }
        return Trajectory.of(x);
    }

    /** Returns a damped spring's position about 300 under a random force, with a little noise in the force. */
    static Trajectory spring(int rows, double stiffness, long seed) {
        Random random = new Random(seed);
        double[][] x = new double[rows][1];
        double[][] u = new double[rows][1];
        double position = 0;
        double speed = 0;
        for (int k = 0; k < rows; k++) {
            x[k][0] = 300 + 1e-3 * position;
            u[k][0] = random.nextGaussian();
            speed += 0.3 * (u[k][0] + 0.05 * random.nextGaussian() - stiffness * position - 0.3 * speed);
            position += 0.3 * speed;
        }
        return Trajectory.of(x).withInputs(u);
    }

    /** Returns the bytes that this thread allocates in some work. */
    static long allocated(Runnable work) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
