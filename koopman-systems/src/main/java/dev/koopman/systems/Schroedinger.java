package dev.koopman.systems;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.system.SystemProvider;

/**
 * The focusing nonlinear Schrödinger equation: i u_t + ½ u_xx + |u|² u = 0, for a complex field. The standard start,
 * 2 sech x, is a breather, and the default 200 steps of π / 400 are one of its periods.
 */
public final class Schroedinger extends FieldEquation {
    private static final Parameter<Integer> POINTS = points(256);
    private static final Parameter<Double> LENGTH = length(10);
    private static final Declaration DECLARATION =
            Declaration.of("schroedinger", "i u_t + u_xx / 2 + |u|^2 u = 0", POINTS, LENGTH);

    private Schroedinger(Arguments arguments) {
        super(arguments, POINTS, LENGTH, true);
    }

    /** Returns the equation at 256 points on [−5, 5). */
    public static Schroedinger create() {
        return new Schroedinger(DECLARATION.defaults());
    }

    /** Returns this equation on a grid of this many points, at least 8. Each is a channel. */
    public Schroedinger withPoints(int points) {
        return new Schroedinger(arguments().with(POINTS, points));
    }

    /** Returns this equation with another period in space. */
    public Schroedinger withLength(double length) {
        return new Schroedinger(arguments().with(LENGTH, length));
    }

    @Override
    public double defaultTimeStep() {
        return Math.PI / 400;
    }

    @Override
    public int defaultSteps() {
        return 200;
    }

    @Override
    Complex linearRate(double k) {
        return new Complex(0, -k * k / 2);
    }

    @Override
    Nonlinearity nonlinearity() {
        return new Nonlinearity.SelfAction(new Complex(0, 1), Complex.ZERO);
    }

    @Override
    double standardProfile(double x, double period) {
        return 2 / Math.cosh(x);
    }

    /** Offers {@code schroedinger} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Schroedinger::new);
        }
    }
}
