package dev.koopman.api.analysis;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link ModeSelector} by name. */
public abstract class ModeSelectorProvider extends Provider<ModeSelector> {
    /** Takes what the selector says of itself, and how to make it. */
    protected ModeSelectorProvider(Declaration declaration, Function<Arguments, ? extends ModeSelector> factory) {
        super(declaration, factory);
    }
}
