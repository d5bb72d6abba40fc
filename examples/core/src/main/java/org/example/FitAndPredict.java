package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.observables.Polynomial;
import dev.koopman.regression.Edmd;
import java.util.Locale;

/** Learns x1' = −0.05 x1, x2' = x1² − x2 from arrays, and predicts from a start that it has not seen. */
public final class FitAndPredict {
    private static final double TIME_STEP = 0.1;

    private FitAndPredict() {}

    public static void main(String[] args) {
        double[][][] runs = {run(1, -1), run(-0.7, 0.2), run(0.3, 0.9)}; // [episode][time][channel]
        Trajectories data = Trajectories.of(runs).withTimeStep(TIME_STEP);
        KoopmanModel model = Koopman.of(Polynomial.ofDegree(2), Edmd.create()).fit(data);

        double[] predicted = model.simulate(new double[] {0.8, 0.1}, 100).state(100);
        double[] exact = run(0.8, 0.1)[100];
        System.out.printf(Locale.ROOT, "predicted after 100 steps: %.8f %.8f%n", predicted[0], predicted[1]);
        System.out.printf(Locale.ROOT, "exact: %.8f %.8f%n", exact[0], exact[1]);
    }

    /** Stands for your measurements. */
    private static double[][] run(double x1, double x2) {
        double[][] rows = new double[101][];
        for (int k = 0; k < rows.length; k++) {
            double t = k * TIME_STEP;
            double pull = x1 * x1 / 0.9;
            rows[k] = new double[] {x1 * Math.exp(-0.05 * t), (x2 - pull) * Math.exp(-t) + pull * Math.exp(-0.1 * t)};
        }
        return rows;
    }
}
