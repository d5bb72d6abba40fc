package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.model.KoopmanModel;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Learns x1' = −0.1 x1 + 2 x2, x2' = −2 x1 − 0.1 x2 from samples at uneven times, and predicts at any time. */
public final class ContinuousTime {
    private ContinuousTime() {}

    public static void main(String[] args) {
        double[] times = IntStream.range(0, 200)
                .mapToDouble(k -> 0.05 * k + 0.02 * Math.sin(k))
                .toArray();
        double[][] rows = Arrays.stream(times).mapToObj(ContinuousTime::exact).toArray(double[][]::new);

        KoopmanModel model = Koopman.parse("identity", "generator(derivative=finite-difference(order=4))")
                .fit(Trajectory.of(rows).withTimes(times));

        print("first row of A", model.a().row(0));
        print("second row of A", model.a().row(1));
        print("predicted at t = 12.34", model.simulateAt(exact(0), 0, 12.34).state(1));
        print("exact", exact(12.34));
    }

    private static double[] exact(double t) {
        return new double[] {Math.exp(-0.1 * t) * Math.cos(2 * t), -Math.exp(-0.1 * t) * Math.sin(2 * t)};
    }

    private static void print(String label, double[] pair) {
        System.out.printf(Locale.ROOT, "%s: %.4f %.4f%n", label, pair[0], pair[1]);
    }
}
