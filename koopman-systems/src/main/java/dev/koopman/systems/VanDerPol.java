package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.random.RandomGenerator;

/**
 * The forced Van der Pol oscillator: x1' = 2 x2, x2' = −0.8 x1 + 2 x2 − 10 x1² x2 + u.
 *
 * <p>In the scaling of Korda and Mezić, "Linear predictors for nonlinear dynamical systems: Koopman operator meets model
 * predictive control", Automatica 93 (2018).
 */
public final class VanDerPol extends DeclaredRecipe implements DynamicalSystem {
    private static final Declaration DECLARATION =
            Declaration.of("van-der-pol", "x1' = 2 x2, x2' = -0.8 x1 + 2 x2 - 10 x1^2 x2 + u");

    private VanDerPol(Arguments arguments) {
        super(arguments);
    }

    /** Returns the oscillator. */
    public static VanDerPol create() {
        return new VanDerPol(DECLARATION.defaults());
    }

    @Override
    public Channels channels() {
        return Channels.of(2, 1);
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        return new OdeFlow(2, timeStep, (x, u, derivative) -> {
            derivative[0] = 2 * x[1];
            derivative[1] = -0.8 * x[0] + 2 * x[1] - 10 * x[0] * x[0] * x[1] + u[0];
        });
    }

    /** Offers {@code van-der-pol} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, VanDerPol::new);
        }
    }
}
