package dev.koopman.api.fit;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link Regressor} by name. */
public abstract class RegressorProvider extends Provider<Regressor> {
    /** Takes what the regressor says of itself, and how to make it. */
    protected RegressorProvider(Declaration declaration, Function<Arguments, ? extends Regressor> factory) {
        super(declaration, factory);
    }
}
