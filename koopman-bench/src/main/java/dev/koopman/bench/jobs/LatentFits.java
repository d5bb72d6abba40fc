package dev.koopman.bench.jobs;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;

/** The iterations of {@code latent}, whose speed decides how much a search can try. */
final class LatentFits {
    /** A fit of 6,000 rows uses them all in every iteration, and finds its linear start first. */
    private static final int ITERATIONS = 50;

    private static final double NOISE = 0.01;

    private LatentFits() {}

    /** Fits order 6 with 10 units to a Wiener–Hammerstein system: a filter of the third order, a saturation, and another such filter. */
    static Job<KoopmanModel> wienerHammerstein(double scale) {
        Trajectory record = record(Job.scaled(6000, scale, 4000));
        Koopman recipe = Koopman.parse("identity", "latent(order=6, units=10, iterations=" + ITERATIONS + ")");
        return new Job<>(
                () -> recipe.fit(record),
                model -> Job.expect(
                        "the error of the free run", model.score(record).rmse(), NOISE, NOISE));
    }

    static Trajectory record(int rows) {
        Random random = new Random(1);
        double[] input = DoubleStream.generate(random::nextGaussian).limit(rows).toArray();
        double[] saturated = Arrays.stream(filtered(input, 0.5)).map(Math::tanh).toArray();
        double[] output = Arrays.stream(filtered(saturated, 0.8))
                .map(value -> value + NOISE * random.nextGaussian())
                .toArray();
        return Trajectory.of(Matrix.columnOf(output)).withInputs(Matrix.columnOf(input));
    }

    /** The filter has the poles 0.6 and 0.8 exp(±i angle), and the gain 1. */
    private static double[] filtered(double[] signal, double angle) {
        double sum = 1.6 * Math.cos(angle);
        double[] result = new double[signal.length];
        double lagged = 0;
        for (int k = 2; k < signal.length; k++) {
            lagged = 0.6 * lagged + 0.4 * signal[k - 1];
            result[k] = sum * result[k - 1] - 0.64 * result[k - 2] + (1.64 - sum) * lagged;
        }
        return result;
    }
}
