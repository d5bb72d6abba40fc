package dev.koopman.api.spec;

import dev.koopman.api.error.SpecException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Checked values for the parameters of one {@link Declaration}. Immutable. */
public final class Arguments {
    private final Declaration declaration;
    private final Map<String, Spec> given;

    /** The recipes that were given as objects. They are kept, since the registry may not know their specs. */
    private final Map<String, Recipe> recipes;

    Arguments(Declaration declaration) {
        this(declaration, Map.of(), Map.of());
    }

    private Arguments(Declaration declaration, Map<String, Spec> given, Map<String, Recipe> recipes) {
        this.recipes = recipes;
        this.declaration = declaration;
        this.given = given;
    }

    /** Returns the declaration that these belong to. */
    public Declaration declaration() {
        return declaration;
    }

    /**
     * Returns the value that was set, or else the default.
     *
     * @throws SpecException if there is neither
     */
    public <T> T get(Parameter<T> parameter) {
        return find(parameter).orElseThrow(() -> declaration.missing(parameter));
    }

    /** Returns the value that was set, or else the default, or else nothing. */
    public <T> Optional<T> find(Parameter<T> parameter) {
        Recipe recipe = recipes.get(parameter.name());
        if (recipe != null) {
            @SuppressWarnings("unchecked") // It was given as a value of this parameter.
            T value = (T) recipe;
            return Optional.of(value);
        }
        Spec spec = given.get(parameter.name());
        return spec == null ? parameter.defaultValue() : parameter.type().read(spec);
    }

    /**
     * Returns these arguments with one value set.
     *
     * @throws SpecException if the value is out of range
     */
    public <T> Arguments with(Parameter<T> parameter, T value) {
        if (parameter.type().takesAnyRecipe() && value instanceof Recipe recipe) {
            return with(declaration.parameter(parameter.name()).name(), recipe.spec(), Optional.of(recipe));
        }
        return withSpec(parameter, parameter.type().write(value));
    }

    /** Returns the spec: the name, and the values that were set. */
    public Spec.Call spec() {
        Map<String, Spec> ordered = new LinkedHashMap<>();
        for (Parameter<?> parameter : declaration.parameters()) {
            Optional.ofNullable(given.get(parameter.name())).ifPresent(value -> ordered.put(parameter.name(), value));
        }
        return new Spec.Call(declaration.name(), ordered);
    }

    <T> Arguments withSpec(Parameter<T> parameter, Spec spec) {
        String key = declaration.parameter(parameter.name()).name();
        ValueType<T> type = parameter.type();
        T value = type.read(spec)
                .orElseThrow(() -> new SpecException(
                        declaration.name() + ": " + key + " must be " + type.description() + ", not " + spec));
        return with(key, type.write(value), Optional.empty());
    }

    private Arguments with(String key, Spec spec, Optional<Recipe> recipe) {
        Map<String, Spec> specs = new HashMap<>(given);
        specs.put(key, spec);
        Map<String, Recipe> kept = new HashMap<>(recipes);
        recipe.ifPresentOrElse(object -> kept.put(key, object), () -> kept.remove(key));
        return new Arguments(declaration, specs, kept);
    }

    @Override
    public String toString() {
        return spec().toString();
    }
}
