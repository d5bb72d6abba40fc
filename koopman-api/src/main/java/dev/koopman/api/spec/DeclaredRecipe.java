package dev.koopman.api.spec;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The usual base of a recipe: its spec, capabilities, text and equality all follow from its {@link Arguments}. */
public abstract class DeclaredRecipe implements Recipe {
    private final Arguments arguments;

    /** Takes the recipe's settings. */
    protected DeclaredRecipe(Arguments arguments) {
        this.arguments = arguments;
    }

    /** Returns the recipe's settings. */
    protected final Arguments arguments() {
        return arguments;
    }

    @Override
    public final Spec spec() {
        return arguments.spec();
    }

    @Override
    public Set<Capability> capabilities() {
        return arguments.declaration().capabilities();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DeclaredRecipe that && spec().equals(that.spec());
    }

    @Override
    public int hashCode() {
        return spec().hashCode();
    }

    @Override
    public final String toString() {
        return spec().toString();
    }
}
