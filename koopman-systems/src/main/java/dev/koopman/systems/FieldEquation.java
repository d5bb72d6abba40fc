package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A partial differential equation for a periodic field u(x, t) on [−length / 2, length / 2). The channels are the
 * field's values at the {@linkplain #grid() grid's points}.
 *
 * <p>It is solved pseudo-spectrally, without aliasing, by an exponential integrator that chooses its own steps. The
 * grid is not refined: it must resolve the solution.
 */
public abstract sealed class FieldEquation extends DeclaredRecipe implements DynamicalSystem
        permits Burgers, KuramotoSivashinsky, Schroedinger, GinzburgLandau {
    /** A random start has only the longest waves, and small ones, so that any grid resolves it. */
    private static final int RANDOM_WAVES = 3;

    private static final double RANDOM_AMPLITUDE = 0.25;

    private final int points;
    private final double length;
    private final Channels channels;

    FieldEquation(Arguments arguments, Parameter<Integer> points, Parameter<Double> length, boolean complex) {
        super(arguments);
        this.points = arguments.get(points);
        this.length = arguments.get(length);
        channels = Channels.of(this.points, 0).withComplex(complex);
    }

    static Parameter<Integer> points(int usual) {
        return Parameter.of("points", ValueType.integerBetween(8, 1 << 20), usual, "the points of the grid");
    }

    static Parameter<Double> length(double usual) {
        return Parameter.of("length", ValueType.positive(), usual, "the period in space");
    }

    /** Returns the place x of each channel. */
    public final double[] grid() {
        return IntStream.range(0, points)
                .mapToDouble(point -> length * point / points - length / 2)
                .toArray();
    }

    @Override
    public final Channels channels() {
        return channels;
    }

    @Override
    public final Optional<double[]> standardStart() {
        double[] real =
                Arrays.stream(grid()).map(x -> standardProfile(x, length)).toArray();
        return Optional.of(Arrays.copyOf(real, stateSize()));
    }

    /** Draws a smooth field: the three longest waves, with Gaussian amplitudes. */
    @Override
    public final double[] randomStart(RandomGenerator random) {
        double[] start = new double[stateSize()];
        for (int plane = 0; plane < start.length; plane += points) {
            for (int wave = 1; wave <= RANDOM_WAVES; wave++) {
                double cosine = RANDOM_AMPLITUDE * random.nextGaussian();
                double sine = RANDOM_AMPLITUDE * random.nextGaussian();
                for (int point = 0; point < points; point++) {
                    double phase = 2 * Math.PI * wave * point / points;
                    start[plane + point] += cosine * Math.cos(phase) + sine * Math.sin(phase);
                }
            }
        }
        return start;
    }

    @Override
    public final Flow flow(double timeStep, RandomGenerator random) {
        FourierField field = new FourierField(points, length, channels.complex(), nonlinearity());
        return new ExponentialFlow(field, this::linearRate, timeStep);
    }

    /** Returns the rate at which the linear terms multiply the wave exp(i k x). It is even in k. */
    abstract Complex linearRate(double k);

    abstract Nonlinearity nonlinearity();

    /** Returns the standard start, which is real, at a place. */
    abstract double standardProfile(double x, double period);
}
