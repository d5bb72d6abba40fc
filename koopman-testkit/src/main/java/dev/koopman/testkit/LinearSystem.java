package dev.koopman.testkit;

import dev.koopman.api.data.SnapshotPairs;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Spec;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Exact data of x(k + 1) = A x(k) + B u(k), with one input or none. */
final class LinearSystem {
    /** Not 1, so that a method which forgets the step is found out. */
    static final double TIME_STEP = 0.5;

    /** The observables z = x. The kit cannot count on the module that offers them. */
    static final Observables STATE = new Observables() {
        @Override
        public Spec spec() {
            return Spec.named("identity");
        }

        @Override
        public Set<Capability> capabilities() {
            return Set.of(Capability.COMPLEX);
        }

        @Override
        public Lifting fit(DataProfile data) {
            return Lifting.identity(data.channels());
        }
    };

    private final Matrix a;
    private final Matrix b;

    LinearSystem(Matrix a, boolean input) {
        this.a = a;
        b = Matrix.of(a.rows(), input ? 1 : 0, (i, j) -> 0.3 * Math.cos(1 + 2 * i));
    }

    /** Returns a stable matrix that is not normal, with the eigenvalues 0.98 exp(±0.3 i) and 0.9, turned if complex. */
    static Matrix standardOperator(boolean complex) {
        Complex pair = Complex.polar(0.98, 0.3);
        Matrix real = Matrix.of(
                new double[][] {{pair.real(), -pair.imag(), 0.1}, {pair.imag(), pair.real(), -0.05}, {0, 0, 0.9}});
        return complex ? real.times(Complex.polar(1, 0.1)) : real;
    }

    static Matrix uniform(int rows, int columns, boolean complex, RandomGenerator random) {
        Matrix real = Matrix.wrap(
                rows, columns, random.doubles((long) rows * columns, -1, 1).toArray());
        return complex ? Matrix.ofComplex(real, uniform(rows, columns, false, random)) : real;
    }

    Matrix a() {
        return a;
    }

    /** Returns an episode from a random start, under random inputs. If it is uneven, every third step is twice as long. */
    Trajectory episode(int rows, boolean uneven, RandomGenerator random) {
        Matrix inputs = uniform(rows, b.columns(), false, random);
        Matrix state = uniform(a.rows(), 1, a.isComplex(), random);
        Matrix states = state;
        double[] times = new double[rows];
        for (int row = 1; row < rows; row++) {
            int steps = uneven && row % 3 == 0 ? 2 : 1;
            for (int step = 0; step < steps; step++) {
                state = a.times(state)
                        .plus(b.times(inputs.rowRange(row - 1, row).transpose()));
            }
            states = states.beside(state);
            times[row] = times[row - 1] + steps * TIME_STEP;
        }
        Trajectory episode = Trajectory.of(states.transpose());
        episode = uneven ? episode.withTimes(times) : episode.withTimeStep(TIME_STEP);
        return b.columns() == 0 ? episode : episode.withInputs(inputs);
    }

    Trajectories episodes(int count, int rows, boolean uneven, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Trajectories.of(Stream.generate(() -> episode(rows, uneven, random))
                .limit(count)
                .toList());
    }

    /** Returns pairs whose first states are independent of each other. */
    SnapshotPairs pairs(int count) {
        SplittableRandom random = new SplittableRandom(3);
        Matrix states = uniform(count, a.rows(), a.isComplex(), random);
        Matrix inputs = uniform(count, b.columns(), false, random);
        SnapshotPairs pairs = SnapshotPairs.of(
                        states, states.times(a.transpose()).plus(inputs.times(b.transpose())))
                .withTimeStep(TIME_STEP);
        return b.columns() == 0 ? pairs : pairs.withInputs(inputs);
    }
}
