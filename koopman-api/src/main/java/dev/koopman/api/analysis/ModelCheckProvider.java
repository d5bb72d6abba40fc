package dev.koopman.api.analysis;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link ModelCheck} by name. None of its parameters may be required. */
public abstract class ModelCheckProvider extends Provider<ModelCheck> {
    /** Takes what the check says of itself, and how to make it. */
    protected ModelCheckProvider(Declaration declaration, Function<Arguments, ? extends ModelCheck> factory) {
        super(declaration, factory);
    }
}
