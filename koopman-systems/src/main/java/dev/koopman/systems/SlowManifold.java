package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * The slow manifold: x1' = μ x1, x2' = λ (x2 − x1²). It is exactly linear in x1, x2 and x1², with the eigenvalues μ, λ
 * and 2μ, and is advanced by that closed form.
 *
 * <p>Brunton, Brunton, Proctor and Kutz, "Koopman invariant subspaces and finite linear representations of nonlinear
 * dynamical systems for control", PLoS ONE 11 (2016).
 */
public final class SlowManifold extends DeclaredRecipe implements DynamicalSystem {
    private static final Parameter<Double> MU = Parameter.of("mu", ValueType.number(), -0.05, "the rate of x1");
    private static final Parameter<Double> LAMBDA =
            Parameter.of("lambda", ValueType.number(), -1.0, "the rate at which x2 approaches x1^2");
    private static final Declaration DECLARATION =
            Declaration.of("slow-manifold", "x1' = mu x1, x2' = lambda (x2 - x1^2)", MU, LAMBDA);

    private SlowManifold(Arguments arguments) {
        super(arguments);
    }

    /** Returns the system with μ = −0.05 and λ = −1. */
    public static SlowManifold create() {
        return new SlowManifold(DECLARATION.defaults());
    }

    /** Returns this system with another rate μ of x1, per unit of time. */
    public SlowManifold withMu(double mu) {
        return new SlowManifold(arguments().with(MU, mu));
    }

    /** Returns this system with another rate λ, per unit of time. Where it is negative, x2 approaches x1². */
    public SlowManifold withLambda(double lambda) {
        return new SlowManifold(arguments().with(LAMBDA, lambda));
    }

    @Override
    public Channels channels() {
        return Channels.of(2, 0);
    }

    @Override
    public double defaultTimeStep() {
        return 0.02;
    }

    @Override
    public List<Complex> continuousEigenvalues() {
        double mu = arguments().get(MU);
        return Stream.of(mu, 2 * mu, arguments().get(LAMBDA))
                .sorted(Comparator.reverseOrder())
                .map(Complex::of)
                .toList();
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        double mu = arguments().get(MU);
        double lambda = arguments().get(LAMBDA);
        double slow = Math.exp(mu * timeStep);
        double fast = Math.exp(lambda * timeStep);
        // −λ (exp(2μh) − exp(λh)) / (2μ − λ), in a form that holds at the resonance 2μ = λ and cannot overflow early.
        double gap = Math.abs(2 * mu - lambda);
        double coupling =
                -lambda * Math.max(slow * slow, fast) * (gap == 0 ? timeStep : -Math.expm1(-gap * timeStep) / gap);
        return (x, input) -> {
            x[1] = fast * x[1] + coupling * x[0] * x[0];
            x[0] *= slow;
        };
    }

    /** Offers {@code slow-manifold} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, SlowManifold::new);
        }
    }
}
