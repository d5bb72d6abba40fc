package dev.koopman.api.spec;

import java.util.Set;

/** An algorithm with its settings, before it meets data. Immutable, and prints as the spec that parses back to it. */
public interface Recipe {
    /** Returns the spec from which the {@link Registry} makes an equal recipe. */
    Spec spec();

    /** Returns what it can use. */
    default Set<Capability> capabilities() {
        return Set.of();
    }
}
