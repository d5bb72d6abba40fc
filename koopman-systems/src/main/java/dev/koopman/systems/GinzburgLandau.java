package dev.koopman.systems;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.SystemProvider;

/**
 * The cubic–quintic Ginzburg–Landau equation, for a complex field:
 * i u_t + (½ − iτ) u_xx − iκ u_xxxx + (1 − iβ) |u|² u + (ν − iσ) |u|⁴ u − iγ u = 0. The standard start is the pulse
 * sech x.
 */
public final class GinzburgLandau extends FieldEquation {
    private static final Parameter<Double> TAU = Parameter.of("tau", ValueType.nonNegative(), 0.08, "the diffusion");
    private static final Parameter<Double> KAPPA = Parameter.of(
            "kappa",
            ValueType.number().where("of at most 0", value -> value <= 0),
            0.0,
            "the fourth-order diffusion, which damps when negative");
    private static final Parameter<Double> BETA = Parameter.of("beta", ValueType.number(), 0.66, "the cubic gain");
    private static final Parameter<Double> NU = Parameter.of("nu", ValueType.number(), -0.1, "the quintic phase shift");
    private static final Parameter<Double> SIGMA = Parameter.of("sigma", ValueType.number(), -0.1, "the quintic gain");
    private static final Parameter<Double> GAMMA = Parameter.of("gamma", ValueType.number(), -0.1, "the linear gain");
    private static final Parameter<Integer> POINTS = points(512);
    private static final Parameter<Double> LENGTH = length(20);
    private static final Declaration DECLARATION = Declaration.of(
            "ginzburg-landau",
            "the cubic-quintic Ginzburg-Landau equation of a complex field",
            TAU,
            KAPPA,
            BETA,
            NU,
            SIGMA,
            GAMMA,
            POINTS,
            LENGTH);

    private GinzburgLandau(Arguments arguments) {
        super(arguments, POINTS, LENGTH, true);
    }

    /** Returns the equation with τ = 0.08, κ = 0, β = 0.66 and ν = σ = γ = −0.1, at 512 points on [−10, 10). */
    public static GinzburgLandau create() {
        return new GinzburgLandau(DECLARATION.defaults());
    }

    /** Returns this equation with another diffusion τ ≥ 0. */
    public GinzburgLandau withTau(double tau) {
        return new GinzburgLandau(arguments().with(TAU, tau));
    }

    /** Returns this equation with another fourth-order diffusion κ ≤ 0. */
    public GinzburgLandau withKappa(double kappa) {
        return new GinzburgLandau(arguments().with(KAPPA, kappa));
    }

    /** Returns this equation with another cubic gain β. */
    public GinzburgLandau withBeta(double beta) {
        return new GinzburgLandau(arguments().with(BETA, beta));
    }

    /** Returns this equation with another quintic phase shift ν. */
    public GinzburgLandau withNu(double nu) {
        return new GinzburgLandau(arguments().with(NU, nu));
    }

    /** Returns this equation with another quintic gain σ. */
    public GinzburgLandau withSigma(double sigma) {
        return new GinzburgLandau(arguments().with(SIGMA, sigma));
    }

    /** Returns this equation with another linear gain γ. */
    public GinzburgLandau withGamma(double gamma) {
        return new GinzburgLandau(arguments().with(GAMMA, gamma));
    }

    /** Returns this equation on a grid of this many points, at least 8. Each is a channel. */
    public GinzburgLandau withPoints(int points) {
        return new GinzburgLandau(arguments().with(POINTS, points));
    }

    /** Returns this equation with another period in space. */
    public GinzburgLandau withLength(double length) {
        return new GinzburgLandau(arguments().with(LENGTH, length));
    }

    @Override
    public double defaultTimeStep() {
        return 0.05;
    }

    @Override
    public int defaultSteps() {
        return 200;
    }

    @Override
    Complex linearRate(double k) {
        return new Complex(
                arguments().get(GAMMA)
                        + k * k * (arguments().get(KAPPA) * k * k - arguments().get(TAU)),
                -k * k / 2);
    }

    @Override
    Nonlinearity nonlinearity() {
        return new Nonlinearity.SelfAction(
                new Complex(arguments().get(BETA), 1),
                new Complex(arguments().get(SIGMA), arguments().get(NU)));
    }

    @Override
    double standardProfile(double x, double period) {
        return 1 / Math.cosh(x);
    }

    /** Offers {@code ginzburg-landau} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, GinzburgLandau::new);
        }
    }
}
