package dev.koopman.analytics.search;

import dev.koopman.analytics.search.strategy.CandidateSpec;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Every combination of some parameters' values in a pair of specs. A parameter is named {@code algorithm.key}. */
record ParameterGrid(Spec observables, Spec regressor, Map<String, List<Spec>> axes, List<Rollout> rollouts) {
    /** Returns this grid with a parameter's values, or with those that its algorithm declares if there are none. */
    ParameterGrid varying(String name, List<Spec> values) {
        Parameter<?> parameter = parameters().get(name);
        if (parameter == null) {
            throw new SpecException("there is no parameter \"" + name + "\" in " + observables + " with " + regressor
                    + ". " + Wording.alternatives(name, parameters().keySet()));
        }
        if (values.isEmpty() && parameter.candidates().isEmpty()) {
            throw new SpecException(name + " declares no values to try, so give some");
        }
        for (Spec value : values) {
            if (parameter.type().read(value).isEmpty()) {
                throw new SpecException(name + " must be " + parameter.type().description() + ", not " + value);
            }
        }
        Map<String, List<Spec>> more = new LinkedHashMap<>(axes);
        more.put(
                name,
                (values.isEmpty() ? parameter.candidates() : values)
                        .stream().distinct().toList());
        return new ParameterGrid(observables, regressor, more, rollouts);
    }

    /** Returns this grid or, if it varies nothing, the one of every declared value of what the specs leave open. */
    ParameterGrid orDeclared() {
        if (!axes.isEmpty()) {
            return this;
        }
        List<String> given = Stream.concat(calls(observables), calls(regressor))
                .flatMap(call -> call.arguments().keySet().stream().map(key -> call.name() + "." + key))
                .toList();
        Map<String, List<Spec>> declared = new LinkedHashMap<>();
        parameters().forEach((name, parameter) -> {
            if (!given.contains(name) && !parameter.candidates().isEmpty()) {
                declared.put(name, parameter.candidates());
            }
        });
        return new ParameterGrid(observables, regressor, declared, rollouts);
    }

    /** Returns the number of values of each parameter, and then that of the roll-outs. */
    List<Integer> shape() {
        return Stream.concat(axes.values().stream().map(List::size), Stream.of(rollouts.size()))
                .toList();
    }

    /** Returns the spec with an index into each entry of the {@link #shape()}. */
    CandidateSpec at(List<Integer> point) {
        Map<String, Spec> values = new LinkedHashMap<>();
        axes.forEach((name, all) -> values.put(name, all.get(point.get(values.size()))));
        UnaryOperator<Spec.Call> set = call -> {
            Spec.Call changed = call;
            for (Map.Entry<String, Spec> value : values.entrySet()) {
                if (value.getKey().startsWith(call.name() + ".")) {
                    changed = changed.with(value.getKey().substring(call.name().length() + 1), value.getValue());
                }
            }
            return changed;
        };
        return CandidateSpec.of(
                map(observables, set).toString(), map(regressor, set).toString(), rollouts.get(point.get(axes.size())));
    }

    /**
     * Returns the parameters of the algorithms in both specs.
     *
     * @throws SpecException if an algorithm is unknown
     */
    Map<String, Parameter<?>> parameters() {
        Registry registry = Registry.current();
        List<Declaration> declarations = new ArrayList<>();
        calls(observables)
                .forEach(call -> declarations.add(
                        registry.get(ObservablesProvider.class, call.name()).declaration()));
        calls(regressor)
                .forEach(call -> declarations.add(
                        registry.get(RegressorProvider.class, call.name()).declaration()));
        Map<String, Parameter<?>> parameters = new LinkedHashMap<>();
        for (Declaration declaration : declarations) {
            declaration.parameters().forEach(each -> parameters.put(declaration.name() + "." + each.name(), each));
        }
        return parameters;
    }

    private static Stream<Spec.Call> calls(Spec spec) {
        if (spec instanceof Spec.Sum sum) {
            return sum.parts().stream().flatMap(ParameterGrid::calls);
        } else if (spec instanceof Spec.Chain chain) {
            return chain.stages().stream().flatMap(ParameterGrid::calls);
        } else if (spec instanceof Spec.Call call) {
            return Stream.of(call);
        }
        throw new SpecException("\"" + spec + "\" names no algorithm: write name or name(key=value, ...)");
    }

    private static Spec map(Spec spec, UnaryOperator<Spec.Call> change) {
        if (spec instanceof Spec.Sum sum) {
            return new Spec.Sum(
                    sum.parts().stream().map(part -> map(part, change)).toList());
        } else if (spec instanceof Spec.Chain chain) {
            return new Spec.Chain(
                    chain.stages().stream().map(stage -> map(stage, change)).toList());
        }
        return change.apply((Spec.Call) spec);
    }
}
