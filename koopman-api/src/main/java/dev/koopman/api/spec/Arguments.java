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

    Arguments(Declaration declaration, Map<String, Spec> given) {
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
        Spec spec = given.get(parameter.name());
        return spec == null ? parameter.defaultValue() : parameter.type().read(spec);
    }

    /**
     * Returns these arguments with one value set.
     *
     * @throws SpecException if the value is out of range
     */
    public <T> Arguments with(Parameter<T> parameter, T value) {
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
        Map<String, Spec> changed = new HashMap<>(given);
        changed.put(key, type.write(value));
        return new Arguments(declaration, changed);
    }

    @Override
    public String toString() {
        return spec().toString();
    }
}
