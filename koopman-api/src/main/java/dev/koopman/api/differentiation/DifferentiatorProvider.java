package dev.koopman.api.differentiation;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link Differentiator} by name. */
public abstract class DifferentiatorProvider extends Provider<Differentiator> {
    /** Takes what the method says of itself, and how to make it. */
    protected DifferentiatorProvider(Declaration declaration, Function<Arguments, ? extends Differentiator> factory) {
        super(declaration, factory);
    }
}
