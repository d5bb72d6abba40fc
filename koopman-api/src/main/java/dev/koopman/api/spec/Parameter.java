package dev.koopman.api.spec;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One setting of an algorithm. Parsing, validation, help and search spaces all derive from it.
 *
 * @param <T> the type of its values
 */
public final class Parameter<T> {
    private final String name;
    private final ValueType<T> type;
    private final String help;
    private final @Nullable T defaultValue;
    private final boolean required;
    private final List<Spec> candidates;

    private Parameter(
            String name,
            ValueType<T> type,
            String help,
            @Nullable T defaultValue,
            boolean required,
            List<Spec> candidates) {
        SpecParser.requireName(name);
        this.name = name;
        this.type = type;
        this.help = help;
        this.defaultValue = defaultValue;
        this.required = required;
        this.candidates = candidates;
    }

    /** Returns a parameter with a default value and one line of help. */
    public static <T> Parameter<T> of(String name, ValueType<T> type, T defaultValue, String help) {
        return new Parameter<>(name, type, help, defaultValue, false, List.of());
    }

    /** Returns a parameter that may be left out. Its help says what happens then. */
    public static <T> Parameter<T> optional(String name, ValueType<T> type, String help) {
        return new Parameter<>(name, type, help, null, false, List.of());
    }

    /** Returns a parameter that every spec must give. */
    public static <T> Parameter<T> required(String name, ValueType<T> type, String help) {
        return new Parameter<>(name, type, help, null, true, List.of());
    }

    /** Returns this parameter with the values that a search tries when it is given none. */
    public Parameter<T> withCandidates(List<T> values) {
        return new Parameter<>(
                name,
                type,
                help,
                defaultValue,
                required,
                values.stream().map(type::write).toList());
    }

    /** Returns its key in a spec. */
    public String name() {
        return name;
    }

    /** Returns its type and range. */
    public ValueType<T> type() {
        return type;
    }

    /** Returns its line of help. */
    public String help() {
        return help;
    }

    /** Returns its default, if it has one. */
    public Optional<T> defaultValue() {
        return Optional.ofNullable(defaultValue);
    }

    /** Returns its default as it is written in a spec, if it has one. */
    public Optional<Spec> defaultSpec() {
        return defaultValue().map(type::write);
    }

    /** Returns whether every spec must give it. */
    public boolean isRequired() {
        return required;
    }

    /** Returns the values that a search tries when it is given none. */
    public List<Spec> candidates() {
        return candidates;
    }
}
