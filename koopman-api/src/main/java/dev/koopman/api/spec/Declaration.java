package dev.koopman.api.spec;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What an algorithm says of itself: its name, what it does, its parameters and what it supports. */
public final class Declaration {
    private final String name;
    private final String summary;
    private final List<Parameter<?>> parameters;
    private final Set<Capability> capabilities;

    private Declaration(String name, String summary, List<Parameter<?>> parameters, Set<Capability> capabilities) {
        SpecParser.requireName(name);
        if (parameters.stream().map(Parameter::name).distinct().count() < parameters.size()) {
            throw new SpecException(name + " declares two parameters with one name");
        }
        this.name = name;
        this.summary = summary;
        this.parameters = parameters;
        this.capabilities = capabilities;
    }

    /** Declares an algorithm by its name in specs, one line on what it does, and its parameters. */
    public static Declaration of(String name, String summary, Parameter<?>... parameters) {
        return new Declaration(name, summary, List.of(parameters), Set.of());
    }

    /** Returns this declaration with these capabilities as well. */
    public Declaration supporting(Capability... more) {
        Set<Capability> all = EnumSet.noneOf(Capability.class);
        all.addAll(capabilities);
        all.addAll(List.of(more));
        return new Declaration(name, summary, parameters, Collections.unmodifiableSet(all));
    }

    /** Returns the name in specs. */
    public String name() {
        return name;
    }

    /** Returns one line on what the algorithm does. */
    public String summary() {
        return summary;
    }

    /** Returns the parameters, in the order in which they print. */
    public List<Parameter<?>> parameters() {
        return parameters;
    }

    /** Returns what the algorithm can use. */
    public Set<Capability> capabilities() {
        return capabilities;
    }

    /** Returns arguments in which nothing is set yet. */
    public Arguments defaults() {
        return new Arguments(this);
    }

    /**
     * Checks the arguments of a spec against the parameters.
     *
     * @throws SpecException for an unknown or missing parameter, or a value of the wrong type or out of range
     */
    public Arguments bind(Spec.Call call) {
        Arguments arguments = defaults();
        for (Map.Entry<String, Spec> argument : call.arguments().entrySet()) {
            arguments = arguments.withSpec(parameter(argument.getKey()), argument.getValue());
        }
        for (Parameter<?> parameter : parameters) {
            if (parameter.isRequired() && !call.arguments().containsKey(parameter.name())) {
                throw missing(parameter);
            }
        }
        return arguments;
    }

    /**
     * Returns the parameter with this name.
     *
     * @throws SpecException listing the valid names, if there is none
     */
    public Parameter<?> parameter(String key) {
        List<String> keys = parameters.stream().map(Parameter::name).toList();
        if (!keys.contains(key)) {
            throw new SpecException(name + " has no parameter \"" + key + "\". " + Wording.alternatives(key, keys));
        }
        return parameters.get(keys.indexOf(key));
    }

    SpecException missing(Parameter<?> parameter) {
        return new SpecException(
                name + " needs " + parameter.name() + "=, " + parameter.type().description() + ": " + parameter.help());
    }
}
