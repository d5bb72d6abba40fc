package dev.koopman.control;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import java.util.Random;

/** Small models with known behaviour. */
final class Models {
    /** A damped oscillator that rests at (u / 2, 0). */
    static final KoopmanModel SPRING = linear(new double[][] {{1, 0.1}, {-0.2, 0.9}}, new double[][] {{0}, {0.1}});

    private Models() {}

    static KoopmanModel linear(double[][] a, double[][] b) {
        return KoopmanModel.of(Dynamics.discrete(Matrix.of(a), Matrix.of(b)), 1);
    }

    /** Returns a model whose spectral radius is about 1. */
    static KoopmanModel random(int states, int inputs, Random random) {
        return KoopmanModel.of(
                Dynamics.discrete(
                        gaussian(states, states, random).times(0.9 / Math.sqrt(states)),
                        gaussian(states, inputs, random)),
                1);
    }

    static Matrix gaussian(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    /** Returns the spring's response to noise, seen from an origin at (−shift, −shift). */
    static Trajectory springData(double shift) {
        Matrix inputs = gaussian(200, 1, new Random(1)).times(8);
        Matrix states = SPRING.simulate(new double[] {1, 0}, inputs.toArray()).states();
        return Trajectory.of(Matrix.of(200, 2, (i, j) -> states.get(i, j) + shift))
                .withInputs(inputs);
    }

    /** Returns an exact model of the spring's position alone, from its past and that of the input. */
    static KoopmanModel delayedSpring() {
        Trajectory data = springData(0);
        return Koopman.parse("delay(count=1, inputs=true)", "edmdc")
                .fit(Trajectory.of(data.states().columnRange(0, 1)).withInputs(data.inputs()));
    }

    /** Returns the gain by the Riccati difference equation, run for a long time. */
    static Matrix iteratedGain(Matrix a, Matrix b, Matrix q, double r) {
        Matrix p = q;
        Matrix gain = b.transpose();
        for (int step = 0; step < 600; step++) {
            Matrix seen = b.transpose().times(p);
            gain = LinearAlgebra.standard()
                    .solve(Matrix.identity(b.columns()).times(r).plus(seen.times(b)), seen.times(a));
            p = q.plus(a.transpose().times(p).times(a.minus(b.times(gain))));
            p = p.plus(p.transpose()).times(0.5);
        }
        return gain;
    }
}
