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
 * The Lorenz system: x1' = σ (x2 − x1), x2' = x1 (ρ − x3) − x2, x3' = x1 x2 − β x3. Random starts lie in
 * [−15, 15]² × [10, 40], around the attractor of the default parameters.
 *
 * <p>Lorenz, "Deterministic nonperiodic flow", J. Atmos. Sci. 20 (1963).
 */
public final class Lorenz extends DeclaredRecipe implements DynamicalSystem {
    private static final Parameter<Double> SIGMA =
            Parameter.of("sigma", ValueType.number(), 10.0, "the Prandtl number");
    private static final Parameter<Double> RHO =
            Parameter.of("rho", ValueType.number(), 28.0, "the Rayleigh number over its critical value");
    private static final Parameter<Double> BETA =
            Parameter.of("beta", ValueType.number(), 8.0 / 3, "the decay rate of x3");
    private static final Declaration DECLARATION =
            Declaration.of("lorenz", "Lorenz's three equations of chaotic convection", SIGMA, RHO, BETA);

    private Lorenz(Arguments arguments) {
        super(arguments);
    }

    /** Returns the chaotic system with σ = 10, ρ = 28 and β = 8/3. */
    public static Lorenz create() {
        return new Lorenz(DECLARATION.defaults());
    }

    /** Returns this system with another Prandtl number σ. */
    public Lorenz withSigma(double sigma) {
        return new Lorenz(arguments().with(SIGMA, sigma));
    }

    /** Returns this system with another ρ, the Rayleigh number over its critical value. */
    public Lorenz withRho(double rho) {
        return new Lorenz(arguments().with(RHO, rho));
    }

    /** Returns this system with another β, the decay rate of x3. */
    public Lorenz withBeta(double beta) {
        return new Lorenz(arguments().with(BETA, beta));
    }

    @Override
    public Channels channels() {
        return Channels.of(3, 0);
    }

    @Override
    public double[] randomStart(RandomGenerator random) {
        return new double[] {random.nextDouble(-15, 15), random.nextDouble(-15, 15), random.nextDouble(10, 40)};
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        double sigma = arguments().get(SIGMA);
        double rho = arguments().get(RHO);
        double beta = arguments().get(BETA);
        return new OdeFlow(3, timeStep, (x, u, derivative) -> {
            derivative[0] = sigma * (x[1] - x[0]);
            derivative[1] = x[0] * (rho - x[2]) - x[1];
            derivative[2] = x[0] * x[1] - beta * x[2];
        });
    }

    /** Offers {@code lorenz} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Lorenz::new);
        }
    }
}
