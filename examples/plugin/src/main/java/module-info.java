import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.ObservablesProvider;

/** Offers the observables {@code chebyshev} and the regressor {@code robust}. */
module org.example.plugin {
    requires dev.koopman.api;

    provides ObservablesProvider with
            org.example.plugin.Chebyshev.Provider;
    provides RegressorProvider with
            org.example.plugin.Robust.Provider;
}
