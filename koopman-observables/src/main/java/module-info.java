import dev.koopman.api.lifting.ObservablesProvider;
import org.jspecify.annotations.NullMarked;

/** Dictionaries of observables. */
@NullMarked
module dev.koopman.observables {
    requires transitive dev.koopman.api;
    requires static org.jspecify;

    exports dev.koopman.observables;

    provides ObservablesProvider with
            dev.koopman.observables.Delay.Provider,
            dev.koopman.observables.Identity.Provider,
            dev.koopman.observables.Polynomial.Provider,
            dev.koopman.observables.Standardize.Provider;
}
