package dev.koopman.systems;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.SystemProvider;

/**
 * Burgers' equation: u_t = −u u_x + ν u_xx. The standard start is the bump exp(−(x + 2)²), which steepens into a front
 * and decays. The grid must resolve that front, which is about 4ν / (its height) wide.
 */
public final class Burgers extends FieldEquation {
    private static final Parameter<Double> VISCOSITY =
            Parameter.of("viscosity", ValueType.positive(), 0.1, "the rate of diffusion");
    private static final Parameter<Integer> POINTS = points(256);
    private static final Parameter<Double> LENGTH = length(16);
    private static final Declaration DECLARATION =
            Declaration.of("burgers", "u_t = -u u_x + viscosity u_xx", VISCOSITY, POINTS, LENGTH);

    private Burgers(Arguments arguments) {
        super(arguments, POINTS, LENGTH, false);
    }

    /** Returns the equation with ν = 0.1, at 256 points on [−8, 8). */
    public static Burgers create() {
        return new Burgers(DECLARATION.defaults());
    }

    /** Returns this equation with another ν. */
    public Burgers withViscosity(double viscosity) {
        return new Burgers(arguments().with(VISCOSITY, viscosity));
    }

    /** Returns this equation on a grid of this many points, at least 8. Each is a channel. */
    public Burgers withPoints(int points) {
        return new Burgers(arguments().with(POINTS, points));
    }

    /** Returns this equation with another period in space. */
    public Burgers withLength(double length) {
        return new Burgers(arguments().with(LENGTH, length));
    }

    @Override
    public double defaultTimeStep() {
        return 0.1;
    }

    @Override
    public int defaultSteps() {
        return 100;
    }

    @Override
    Complex linearRate(double k) {
        return Complex.of(-arguments().get(VISCOSITY) * k * k);
    }

    @Override
    Nonlinearity nonlinearity() {
        return new Nonlinearity.Advection();
    }

    @Override
    double standardProfile(double x, double period) {
        return Math.exp(-(x + 2) * (x + 2));
    }

    /** Offers {@code burgers} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Burgers::new);
        }
    }
}
