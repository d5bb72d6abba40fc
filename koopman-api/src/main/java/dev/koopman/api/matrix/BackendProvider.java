package dev.koopman.api.matrix;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link Backend} by name. Making it may load native code, and throws if that fails. */
public abstract class BackendProvider extends Provider<Backend> {
    /** Takes what the backend says of itself, and how to load it. */
    protected BackendProvider(Declaration declaration, Function<Arguments, ? extends Backend> factory) {
        super(declaration, factory);
    }

    /**
     * Returns whether the backend runs native code: fast on large problems, but slow to load, and not sure to. Among
     * several of one kind, {@link LinearAlgebra#standard()} takes the first by name that loads.
     */
    public boolean isNative() {
        return false;
    }
}
