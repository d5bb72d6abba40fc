package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.random.RandomGenerator;

/**
 * The forced Duffing oscillator: x1' = x2, x2' = −damping · x2 − α x1 − β x1³ + u. With the defaults it has two wells,
 * at x1 = ±1, and random starts in [−2, 2]² reach both.
 *
 * <p>The defaults are those of Williams, Kevrekidis and Rowley, "A data-driven approximation of the Koopman operator:
 * extending dynamic mode decomposition", J. Nonlinear Sci. 25 (2015).
 */
public final class Duffing extends DeclaredRecipe implements DynamicalSystem {
    private static final Parameter<Double> DAMPING =
            Parameter.of("damping", ValueType.number(), 0.5, "the force against each unit of speed");
    private static final Parameter<Double> ALPHA =
            Parameter.of("alpha", ValueType.number(), -1.0, "the linear stiffness");
    private static final Parameter<Double> BETA = Parameter.of("beta", ValueType.number(), 1.0, "the cubic stiffness");
    private static final Declaration DECLARATION =
            Declaration.of("duffing", "x1' = x2, x2' = -damping x2 - alpha x1 - beta x1^3 + u", DAMPING, ALPHA, BETA);

    private Duffing(Arguments arguments) {
        super(arguments);
    }

    /** Returns the double well with damping 0.5, α = −1 and β = 1. */
    public static Duffing create() {
        return new Duffing(DECLARATION.defaults());
    }

    /** Returns this oscillator with another force against each unit of speed. */
    public Duffing withDamping(double damping) {
        return new Duffing(arguments().with(DAMPING, damping));
    }

    /** Returns this oscillator with another linear stiffness α. A negative one gives two wells. */
    public Duffing withAlpha(double alpha) {
        return new Duffing(arguments().with(ALPHA, alpha));
    }

    /** Returns this oscillator with another cubic stiffness β. */
    public Duffing withBeta(double beta) {
        return new Duffing(arguments().with(BETA, beta));
    }

    @Override
    public Channels channels() {
        return Channels.of(2, 1);
    }

    @Override
    public double[] randomStart(RandomGenerator random) {
        return random.doubles(2, -2, 2).toArray();
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        double damping = arguments().get(DAMPING);
        double alpha = arguments().get(ALPHA);
        double beta = arguments().get(BETA);
        return new OdeFlow(2, timeStep, (x, u, derivative) -> {
            derivative[0] = x[1];
            derivative[1] = -damping * x[1] - alpha * x[0] - beta * x[0] * x[0] * x[0] + u[0];
        });
    }

    /** Offers {@code duffing} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Duffing::new);
        }
    }
}
