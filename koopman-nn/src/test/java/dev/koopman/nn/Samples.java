package dev.koopman.nn;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.systems.SlowManifold;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Small data sets for the tests. */
final class Samples {
    /** The operator of {@link #linear}: its eigenvalues are 0.9 ± 0.2 i. */
    static final double[][] A = {{0.9, 0.2}, {-0.2, 0.9}};

    private Samples() {}

    static Experiment slowManifold(int episodes, int steps) {
        return Experiment.of(SlowManifold.create().withMu(-0.1).withLambda(-1))
                .withRandomStarts(-2, 2)
                .withEpisodes(episodes)
                .withSteps(steps)
                .withTimeStep(0.2);
    }

    /** Episodes of x′ = A x + (0, u / 2) with these numbers of steps. */
    static Trajectories linear(boolean forced, int... steps) {
        Random random = new Random(1);
        List<Trajectory> episodes = new ArrayList<>();
        for (int count : steps) {
            double[][] x = new double[count + 1][];
            double[][] u = new double[count + 1][1];
            x[0] = new double[] {random.nextGaussian(), random.nextGaussian()};
            for (int k = 0; k < count; k++) {
                u[k][0] = forced ? random.nextGaussian() : 0;
                x[k + 1] = new double[] {
                    A[0][0] * x[k][0] + A[0][1] * x[k][1], A[1][0] * x[k][0] + A[1][1] * x[k][1] + u[k][0] / 2
                };
            }
            episodes.add(forced ? Trajectory.of(x).withInputs(u) : Trajectory.of(x));
        }
        return Trajectories.of(episodes);
    }

    static KoopmanModel fit(Nndmd regressor, DataSource data) {
        return koopman(regressor).fit(data);
    }

    static Koopman koopman(Nndmd regressor) {
        return Koopman.of(Observables.parse("identity"), regressor);
    }
}
