package dev.koopman.api.lifting;

import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;

/** A recipe for a dictionary of functions of the state. Fitted to data, it gives a {@link Lifting}. */
public interface Observables extends Recipe {
    /** Makes the observables that a spec such as {@code delay(count=9) | polynomial(degree=2)} names. */
    static Observables parse(String spec) {
        return of(Spec.parse(spec));
    }

    /** Makes the observables that a parsed spec names. */
    static Observables of(Spec spec) {
        if (spec instanceof Spec.Sum sum) {
            return sum.parts().stream()
                    .map(Observables::of)
                    .reduce(Observables::plus)
                    .orElseThrow();
        }
        if (spec instanceof Spec.Chain chain) {
            return chain.stages().stream()
                    .map(Observables::of)
                    .reduce(Observables::then)
                    .orElseThrow();
        }
        return Registry.current().create(ObservablesProvider.class, spec);
    }

    /** Returns the lifting for data like this. Asking the profile for more than its channels costs a pass. */
    Lifting fit(DataProfile data);

    /** Returns {@code this + other}: both dictionaries side by side, with the state and the constant once. */
    default Observables plus(Observables other) {
        return new CombinedObservables(this, other, false);
    }

    /** Returns {@code this | next}: the output of these observables is the state that the next ones see. */
    default Observables then(Observables next) {
        return new CombinedObservables(this, next, true);
    }
}
