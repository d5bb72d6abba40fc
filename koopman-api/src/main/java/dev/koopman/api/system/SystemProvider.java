package dev.koopman.api.system;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link DynamicalSystem} by name. */
public abstract class SystemProvider extends Provider<DynamicalSystem> {
    /** Takes what the system says of itself, and how to make it. */
    protected SystemProvider(Declaration declaration, Function<Arguments, ? extends DynamicalSystem> factory) {
        super(declaration, factory);
    }
}
