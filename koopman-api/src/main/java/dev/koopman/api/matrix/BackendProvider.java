package dev.koopman.api.matrix;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/**
 * Offers a {@link LinearAlgebra} by name. Making it may load native code, and throws if that fails.
 *
 * <p>The provider puts the checks that all backends share in front of what the factory makes. So the factorisations
 * there see only matrices that are finite, not empty and of matching shapes, and the two products see only real ones.
 */
public abstract class BackendProvider extends Provider<LinearAlgebra> {
    /** Takes what the backend says of itself, and how to load it. */
    protected BackendProvider(Declaration declaration, Function<Arguments, ? extends LinearAlgebra> factory) {
        super(declaration, arguments -> CheckedBackend.of(factory.apply(arguments)));
    }

    /**
     * Returns whether the backend runs native code: fast on large problems, but slow to load, and not sure to. Among
     * several of one kind, {@link LinearAlgebra#standard()} takes the first by name that loads.
     */
    public boolean isNative() {
        return false;
    }
}
