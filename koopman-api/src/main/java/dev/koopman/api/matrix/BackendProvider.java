package dev.koopman.api.matrix;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link LinearAlgebra} by name. Making it may load native code, and throws if that fails. */
public abstract class BackendProvider extends Provider<LinearAlgebra> {
    /** Takes what the backend says of itself, and how to load it. */
    protected BackendProvider(Declaration declaration, Function<Arguments, ? extends LinearAlgebra> factory) {
        super(declaration, factory);
    }
}
