package dev.koopman.analytics;

import dev.koopman.api.Koopman;
import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.Warning;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.system.Experiment;
import dev.koopman.systems.SlowManifold;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Models and data whose right answers are known. */
public final class Examples {
    /** Eigenvalues 0.9 ± 0.3i and 0.5. */
    public static final Matrix A = Matrix.of(new double[][] {{0.9, -0.3, 0.1}, {0.3, 0.9, 0.2}, {0, 0, 0.5}});

    private static final Matrix B = Matrix.columnOf(1, -0.5, 0.25);
    private static final Matrix N = Matrix.of(new double[][] {{0.02, 0.01, 0}, {0, -0.03, 0.01}, {0.01, 0, 0.02}});

    /** A model, and data that obeys it exactly. */
    public record Exact(String name, KoopmanModel model, Trajectories data) {
        /** Returns whether a mode's eigenvalue is a repeated zero, which rounding moves by its square root. */
        public boolean isSmeared(int mode) {
            return model.spectrum().eigenvalues().get(mode).abs() < 1e-6;
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private Examples() {}

    /** Returns one exact model of each kind. */
    public static Stream<Exact> everyKind() {
        Matrix generator = A.minus(Matrix.identity(3));
        KoopmanModel continuous = KoopmanModel.of(Dynamics.continuous(generator, B), 0.5);
        Matrix spinning = A.times(Complex.polar(1, 0.2));
        return Stream.of(
                exact("autonomous", KoopmanModel.of(Dynamics.discrete(A), 1)),
                exact("inputs", KoopmanModel.of(Dynamics.discrete(A, B), 1)),
                exact("bilinear", KoopmanModel.of(Dynamics.discrete(A, B).withBilinear(List.of(N)), 1)),
                exact("complex", KoopmanModel.of(Dynamics.discrete(spinning), 1)),
                exact(
                        "complex bilinear",
                        KoopmanModel.of(Dynamics.discrete(spinning, B).withBilinear(List.of(N)), 1)),
                exact("continuous", continuous),
                exact(
                        "continuous bilinear",
                        continuous.withDynamics(continuous.dynamics().withBilinear(List.of(N)))),
                at("continuous at another step", continuous, k -> 0.2 * k),
                at("continuous at uneven times", continuous, k -> 0.5 * k + 0.2 * Math.sin(k)),
                exact(
                        "defective",
                        KoopmanModel.of(
                                Dynamics.discrete(
                                        Matrix.of(new double[][] {{0.9, 1, 0.3}, {0, 0.9, 0.1}, {0, 0, 0.5}})),
                                1)),
                delayedInputs(),
                learnedCoordinates(),
                nonlinearReadout(),
                derivedInput());
    }

    public static Trajectories slowManifold(int seed) {
        return Experiment.of(SlowManifold.create())
                .withRandomStarts(-1, 1)
                .withEpisodes(12)
                .withSteps(100)
                .withTimeStep(0.05)
                .withSeed(seed)
                .run();
    }

    public static Matrix random(int rows, int columns, Random random) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    /** Returns the model's runs from random starts under random inputs. */
    public static Trajectories runs(KoopmanModel model, int episodes, int rows, long seed) {
        Random random = new Random(seed);
        return Trajectories.of(IntStream.range(0, episodes)
                .mapToObj(e -> model.simulate(start(model, rows, random).withTimeStep(model.timeStep())))
                .toList());
    }

    /** Returns a lifting by a function of the state, which cannot be restored. */
    public static Lifting lifting(Channels channels, int size, Evaluator function) {
        return Lifting.of(
                Observables.parse("identity"),
                channels,
                Channels.numbered("f", size).stream().map(Feature::computed).toList(),
                function);
    }

    /** Returns the data as a source that fails if it is read twice. */
    public static DataSource once(DataSource data) {
        return new DataSource() {
            private boolean used;

            @Override
            public Schema schema() {
                return data.schema();
            }

            @Override
            public boolean isRereadable() {
                return false;
            }

            @Override
            public void read(Consumer<Block> consumer) {
                if (used) {
                    throw new AssertionError("read twice");
                }
                used = true;
                data.read(consumer);
            }
        };
    }

    public static List<String> codes(List<Warning> warnings) {
        return warnings.stream().map(Warning::code).toList();
    }

    /** Returns x′ = 1.6 x − 0.8 x₋₁ + u + 0.5 u₋₁ − 0.3 u₋₂ + 0.2 u₋₃ under these inputs. */
    public static Trajectory delayed(Matrix u) {
        double[] x = new double[u.rows()];
        for (int k = 3; k < x.length - 1; k++) {
            x[k + 1] = 1.6 * x[k]
                    - 0.8 * x[k - 1]
                    + u.get(k, 0)
                    + 0.5 * u.get(k - 1, 0)
                    - 0.3 * u.get(k - 2, 0)
                    + 0.2 * u.get(k - 3, 0);
        }
        return Trajectory.of(Matrix.columnOf(x)).withInputs(u);
    }

    private static Exact exact(String name, KoopmanModel model) {
        return new Exact(name, model, runs(model, 4, 30, 1));
    }

    private static Exact at(String name, KoopmanModel model, IntToDoubleFunction time) {
        Trajectory start = start(model, 60, new Random(2))
                .withTimes(IntStream.range(0, 60).mapToDouble(time).toArray());
        return new Exact(name, model, Trajectories.of(model.simulate(start)));
    }

    private static Trajectory start(KoopmanModel model, int rows, Random random) {
        Channels channels = model.schema().channels();
        Trajectory states = Trajectory.of(values(rows, channels.state().size(), channels.complex(), random));
        return channels.inputs().isEmpty()
                ? states
                : states.withInputs(values(rows, channels.inputs().size(), channels.complex(), random));
    }

    private static Matrix values(int rows, int columns, boolean complex, Random random) {
        Matrix real = random(rows, columns, random);
        return complex ? Matrix.ofComplex(real, random(rows, columns, random)) : real;
    }

    private static Exact delayedInputs() {
        Trajectories data = Trajectories.of(delayed(random(200, 1, new Random(3))));
        return new Exact(
                "delayed inputs",
                Koopman.parse("delay(count=3, inputs=true)", "edmd").fit(data),
                data);
    }

    private static Exact learnedCoordinates() {
        Matrix shapes = random(3, 400, new Random(4));
        Trajectories field =
                Trajectories.of(runs(KoopmanModel.of(Dynamics.discrete(A), 1), 2, 20, 5).episodes().stream()
                        .map(run -> Trajectory.of(run.states().times(shapes)))
                        .toList());
        return new Exact(
                "learned coordinates", Koopman.parse("identity", "dmd(rank=3)").fit(field), field);
    }

    /** The read-out is linear in fact, so that an affine one can match it, but the model cannot know that. */
    private static Exact nonlinearReadout() {
        Channels channels = Channels.of(3, 0);
        Lifting readout = lifting(channels, 3, (z, x) -> System.arraycopy(z, 0, x, 0, 3));
        return new Exact(
                "nonlinear read-out",
                KoopmanModel.of(Schema.of(channels), Lifting.identity(channels), Dynamics.discrete(A), readout),
                runs(KoopmanModel.of(Dynamics.discrete(A), 1), 4, 30, 6));
    }

    /** The derived input is x3, so the data obeys A + B [0 0 1]. */
    private static Exact derivedInput() {
        Channels channels = Channels.of(3, 0);
        Matrix third = Matrix.rowOf(0, 0, 1);
        KoopmanModel model = KoopmanModel.forced(
                Schema.of(channels),
                Lifting.identity(channels),
                Dynamics.discrete(A, B),
                AffineMap.of(channels, channels.state(), Matrix.identity(3)),
                AffineMap.selecting(channels, List.of(Feature.stateOf(channels).get(2))));
        return new Exact(
                "derived input", model, runs(KoopmanModel.of(Dynamics.discrete(A.plus(B.times(third))), 1), 4, 30, 7));
    }
}
