package dev.koopman.systems;

import dev.koopman.api.data.Channels;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.system.DynamicalSystem;
import dev.koopman.api.system.Flow;
import dev.koopman.api.system.SystemProvider;
import java.util.List;
import java.util.random.RandomGenerator;

/** The discrete map x ↦ [[0.8, −0.05], [0, 0.7]] x, whose eigenvalues are 0.8 and 0.7. */
public final class Linear2d extends DeclaredRecipe implements DynamicalSystem {
    private static final Declaration DECLARATION =
            Declaration.of("linear-2d", "the map x -> [[0.8, -0.05], [0, 0.7]] x");

    private Linear2d(Arguments arguments) {
        super(arguments);
    }

    /** Returns the map. */
    public static Linear2d create() {
        return new Linear2d(DECLARATION.defaults());
    }

    @Override
    public Channels channels() {
        return Channels.of(2, 0);
    }

    @Override
    public double defaultTimeStep() {
        return 1;
    }

    @Override
    public int defaultSteps() {
        return 50;
    }

    @Override
    public List<Complex> eigenvalues(double timeStep) {
        return List.of(Complex.of(0.8), Complex.of(0.7));
    }

    @Override
    public Flow flow(double timeStep, RandomGenerator random) {
        return (x, input) -> {
            x[0] = 0.8 * x[0] - 0.05 * x[1];
            x[1] *= 0.7;
        };
    }

    /** Offers {@code linear-2d} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends SystemProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Linear2d::new);
        }
    }
}
