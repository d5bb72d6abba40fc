package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.regression.Dmd;
import java.util.Locale;
import java.util.Random;

/** Finds two travelling waves, of 0.5 and 1.3 Hz, in 60 noisy snapshots of 10,000 points. */
public final class WideField {
    private static final int POINTS = 10_000;
    private static final double TIME_STEP = 0.05;

    private WideField() {}

    public static void main(String[] args) {
        Random noise = new Random(1);
        Matrix snapshots = Matrix.of(60, POINTS, (row, point) -> {
            double t = row * TIME_STEP;
            double x = (double) point / POINTS;
            return Math.sin(2 * Math.PI * (x - 0.5 * t))
                    + 0.5 * Math.exp(-0.2 * t) * Math.sin(2 * Math.PI * (3 * x - 1.3 * t))
                    + 0.01 * noise.nextGaussian();
        });

        KoopmanModel model = Koopman.of(Dmd.create().withOptimalRank())
                .fit(Trajectory.of(snapshots).withTimeStep(TIME_STEP));

        Matrix modes = model.spectrum().modes();
        System.out.println("points and modes: " + modes.rows() + " " + modes.columns());
        double[] frequencies = model.spectrum().frequencies();
        double[] rates = model.spectrum().growthRates();
        for (int mode = 0; mode < rates.length; mode += 2) { // A real wave is a pair of adjacent modes.
            System.out.printf(Locale.ROOT, "frequency and growth rate: %.3f %.3f%n", frequencies[mode], rates[mode]);
        }
    }
}
