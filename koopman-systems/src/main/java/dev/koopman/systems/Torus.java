package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A real field on the periodic unit square that is the sum of a few travelling waves, a cos θ + b sin θ with
 * θ = 2π (p x + q y). Each wave's z = a + i b follows z' = (−damping + i ω) z + β u exactly, where β is the wave's share
 * of a point source at the centre. So the field has thousands of channels, and dynamics of rank 2 · modes.
 *
 * <p>Channel i · points + j, counted from 0, is the field at (i, j) / points. A start is a and b of each wave in turn,
 * in the order of the eigenvalues. Frequencies lie between 0.2 and 2 cycles in a unit of time, and dampings between
 * 0.01 and 0.1.
 *
 * <p>After the example in Proctor, Brunton and Kutz, "Dynamic mode decomposition with control", SIAM J. Appl. Dyn.
 * Syst. 15 (2016).
 */
public final class Torus extends DeclaredRecipe implements DynamicalSystem {
    private static final Parameter<Integer> POINTS =
            Parameter.of("points", ValueType.integerBetween(3, 2048), 128, "the points along each side of the grid");
    private static final Parameter<Integer> MODES =
            Parameter.of("modes", ValueType.integerFrom(1), 5, "the number of waves");
    private static final Parameter<Double> NOISE = Parameter.of(
            "noise", ValueType.nonNegative(), 0.0, "the standard deviation of the noise measured at each point");
    private static final Parameter<Integer> SEED =
            Parameter.of("seed", ValueType.integer(), 0, "chooses the waves, their frequencies and their damping");
    private static final Declaration DECLARATION = Declaration.of(
            "torus", "a few damped waves on a square periodic grid, with a point actuator", POINTS, MODES, NOISE, SEED);

    private final int points;
    private final Channels channels;
    private final List<Wave> waves;

    /** The cosine and sine of 2π k / points. */
    private final double[] cosines;

    private final double[] sines;

    private record Wave(int p, int q, Complex rate) {
        /** Returns what a unit input, held over a step, adds to z. */
        Complex push(double timeStep) {
            double share = (p + q) % 2 == 0 ? 2 : -2;
            return ExponentialStep.phi(1, rate.times(timeStep)).times(share * timeStep);
        }
    }

    private Torus(Arguments arguments) {
        super(arguments);
        points = arguments.get(POINTS);
        waves = drawWaves(points, arguments.get(MODES), new SplittableRandom(arguments.get(SEED)));
        channels = Channels.of(points * points, 1);
        cosines = IntStream.range(0, points)
                .mapToDouble(k -> Math.cos(2 * Math.PI * k / points))
                .toArray();
        sines = IntStream.range(0, points)
                .mapToDouble(k -> Math.sin(2 * Math.PI * k / points))
                .toArray();
    }

    /** Returns five waves on a grid of 128 × 128. */
    public static Torus create() {
        return new Torus(DECLARATION.defaults());
    }

    /** Returns this field on a grid of points × points. It must hold the waves, so lower their number first. */
    public Torus withPoints(int points) {
        return new Torus(arguments().with(POINTS, points));
    }

    /** Returns a field of this many waves, which must be fewer than half the points of the grid. */
    public Torus withModes(int modes) {
        return new Torus(arguments().with(MODES, modes));
    }

    /** Returns this field with Gaussian noise of this standard deviation measured at each point. */
    public Torus withNoise(double deviation) {
        return new Torus(arguments().with(NOISE, deviation));
    }

    /** Returns a field of the same size with other waves. */
    public Torus withSeed(int seed) {
        return new Torus(arguments().with(SEED, seed));
    }

    /** Returns what a unit input, held over a step, adds to the field: the exact B, points² × 1. */
    public Matrix b(double timeStep) {
        double[] state = waves.stream()
                .map(wave -> wave.push(timeStep))
                .flatMapToDouble(push -> DoubleStream.of(push.real(), push.imag()))
                .toArray();
        double[] field = new double[points * points];
        addField(state, field);
        return Matrix.wrap(field.length, 1, field);
    }

    @Override
    public Channels channels() {
        return channels;
    }

    @Override
    public int stateSize() {
        return 2 * waves.size();
    }

    @Override
    public double defaultTimeStep() {
        return 0.05;
    }

    @Override
    public int defaultSteps() {
        return 100;
    }

    @Override
    public List<Complex> continuousEigenvalues() {
        return waves.stream()
                .flatMap(wave -> Stream.of(wave.rate, wave.rate.conjugate()))
                .toList();
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        List<Complex> growths = eigenvalues(timeStep);
        List<Complex> pushes = waves.stream().map(wave -> wave.push(timeStep)).toList();
        double noise = arguments().get(NOISE);
        return new Flow() {
            @Override
            public void advance(double[] state, double[] input) {
                for (int at = 0; at < state.length; at += 2) {
                    Complex next = new Complex(state[at], state[at + 1])
                            .times(growths.get(at))
                            .plus(pushes.get(at / 2).times(input[0]));
                    state[at] = next.real();
                    state[at + 1] = next.imag();
                }
            }

            @Override
            public void measure(double[] state, double[] measured) {
                Arrays.setAll(measured, point -> noise == 0 ? 0 : noise * random.nextGaussian());
                addField(state, measured);
            }
        };
    }

    private void addField(double[] state, double[] field) {
        for (int at = 0; at < state.length; at += 2) {
            Wave wave = waves.get(at / 2);
            for (int i = 0; i < points; i++) {
                for (int j = 0; j < points; j++) {
                    int phase = Math.floorMod(wave.p * i + wave.q * j, points);
                    field[i * points + j] += state[at] * cosines[phase] + state[at + 1] * sines[phase];
                }
            }
        }
    }

    /** Draws distinct long waves from the half plane of (p, q), each with a frequency from a band of its own. */
    private static List<Wave> drawWaves(int points, int modes, RandomGenerator random) {
        int reach = Math.min((points - 1) / 2, 2 + (int) Math.sqrt(modes));
        int side = 2 * reach + 1;
        int available = side * side / 2;
        if (modes > available) {
            throw new SpecException("torus: a grid of " + points + " points a side holds at most "
                    + Wording.count(available, "mode") + ", not " + modes);
        }
        // Cells of the square of (p, q), counted from its centre on.
        int[] cells = random.ints(1, available + 1).distinct().limit(modes).toArray();
        List<Wave> waves = new ArrayList<>();
        for (int mode = 0; mode < modes; mode++) {
            double frequency = 0.2 + 1.8 * (mode + random.nextDouble(0.1, 0.9)) / modes;
            Complex rate = new Complex(-random.nextDouble(0.01, 0.1), 2 * Math.PI * frequency);
            waves.add(new Wave((cells[mode] + reach) / side, (cells[mode] + reach) % side - reach, rate));
        }
        return waves.stream()
                .sorted(Comparator.comparingDouble(wave -> -wave.rate.real()))
                .toList();
    }

    /** Offers {@code torus} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Torus::new);
        }
    }
}
