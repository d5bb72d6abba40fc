package dev.koopman.systems;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.SystemProvider;

/**
 * The Kuramoto–Sivashinsky equation: u_t = −u u_x − u_xx − ν u_xxxx. Waves with k² below 1 / ν grow, and a long domain
 * is chaotic. The standard start is cos θ · (1 + sin θ), with θ = 2π x / length.
 *
 * <p>The defaults follow Kassam and Trefethen, "Fourth-order time-stepping for stiff PDEs", SIAM J. Sci. Comput. 26
 * (2005).
 */
public final class KuramotoSivashinsky extends FieldEquation {
    private static final Parameter<Double> NU =
            Parameter.of("nu", ValueType.positive(), 1.0, "the damping of short waves");
    private static final Parameter<Integer> POINTS = points(128);
    private static final Parameter<Double> LENGTH = length(32 * Math.PI);
    private static final Declaration DECLARATION =
            Declaration.of("kuramoto-sivashinsky", "u_t = -u u_x - u_xx - nu u_xxxx", NU, POINTS, LENGTH);

    private KuramotoSivashinsky(Arguments arguments) {
        super(arguments, POINTS, LENGTH, false);
    }

    /** Returns the chaotic equation with ν = 1, at 128 points on a length of 32π. */
    public static KuramotoSivashinsky create() {
        return new KuramotoSivashinsky(DECLARATION.defaults());
    }

    /** Returns this equation with another ν. */
    public KuramotoSivashinsky withNu(double nu) {
        return new KuramotoSivashinsky(arguments().with(NU, nu));
    }

    /** Returns this equation on a grid of this many points, at least 8. Each is a channel. */
    public KuramotoSivashinsky withPoints(int points) {
        return new KuramotoSivashinsky(arguments().with(POINTS, points));
    }

    /** Returns this equation with another period in space. */
    public KuramotoSivashinsky withLength(double length) {
        return new KuramotoSivashinsky(arguments().with(LENGTH, length));
    }

    @Override
    public double defaultTimeStep() {
        return 0.25;
    }

    @Override
    public int defaultSteps() {
        return 600;
    }

    @Override
    Complex linearRate(double k) {
        return Complex.of(k * k * (1 - arguments().get(NU) * k * k));
    }

    @Override
    Nonlinearity nonlinearity() {
        return new Nonlinearity.Advection();
    }

    @Override
    double standardProfile(double x, double period) {
        return Math.cos(2 * Math.PI * x / period) * (1 + Math.sin(2 * Math.PI * x / period));
    }

    /** Offers {@code kuramoto-sivashinsky} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, KuramotoSivashinsky::new);
        }
    }
}
