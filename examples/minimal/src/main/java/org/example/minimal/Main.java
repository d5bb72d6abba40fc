package org.example.minimal;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.observables.Polynomial;
import dev.koopman.regression.Edmd;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Learns the map x1 ↦ 0.9 x1, x2 ↦ 0.5 x2 + x1², which is linear in x1, x2 and x1², and predicts from a new start. Two
 * arguments, the specs of observables and of a regressor, replace the built-in choice.
 */
public final class Main {
    private static final int STEPS = 10;

    private Main() {}

    /** Prints the predicted state beside the true one. */
    public static void main(String[] args) {
        Koopman recipe =
                args.length == 2 ? Koopman.parse(args[0], args[1]) : Koopman.of(Polynomial.ofDegree(2), Edmd.create());
        KoopmanModel model = recipe.fit(Trajectories.of(new double[][][] {run(1, -1), run(-0.7, 0.2), run(0.3, 0.9)}));

        double[] predicted = model.simulate(new double[] {0.8, 0.1}, STEPS).state(STEPS);
        double[] truth = run(0.8, 0.1)[STEPS];
        System.out.println(recipe);
        System.out.printf(Locale.ROOT, "predicted %.8f %.8f%n", predicted[0], predicted[1]);
        System.out.printf(Locale.ROOT, "true      %.8f %.8f%n", truth[0], truth[1]);
    }

    private static double[][] run(double... start) {
        return Stream.iterate(start, x -> new double[] {0.9 * x[0], 0.5 * x[1] + x[0] * x[0]})
                .limit(STEPS + 1)
                .toArray(double[][]::new);
    }
}
