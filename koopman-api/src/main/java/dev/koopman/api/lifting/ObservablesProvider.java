package dev.koopman.api.lifting;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers {@link Observables} by name. */
public abstract class ObservablesProvider extends Provider<Observables> {
    /** Takes what the observables say of themselves, and how to make them. */
    protected ObservablesProvider(Declaration declaration, Function<Arguments, ? extends Observables> factory) {
        super(declaration, factory);
    }
}
