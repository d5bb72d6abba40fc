package dev.koopman.api.lifting;

import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code first | second} if chained, else {@code first + second}. */
record CombinedObservables(Observables first, Observables second, boolean chained) implements Observables {
    @Override
    public Lifting fit(DataProfile data) {
        Lifting lifting = data.fit(first);
        return chained ? lifting.then(data.through(lifting).fit(second)) : lifting.plus(data.fit(second));
    }

    @Override
    public Spec spec() {
        List<Spec> parts = List.of(first.spec(), second.spec());
        return chained ? new Spec.Chain(parts) : new Spec.Sum(parts);
    }

    @Override
    public Set<Capability> capabilities() {
        return first.capabilities().stream()
                .filter(second.capabilities()::contains)
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CombinedObservables that && spec().equals(that.spec());
    }

    @Override
    public int hashCode() {
        return spec().hashCode();
    }

    @Override
    public String toString() {
        return spec().toString();
    }
}
