package dev.koopman.api.fit;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;

/**
 * A recipe for finding the dynamics of lifted data. This general kind may read the lifted episodes, and its docs say
 * what it holds in memory. One that needs only sums over pairs of rows is a {@link SummaryRegressor}.
 *
 * <p>Data that needs a {@link Capability} which the regressor does not declare is refused before it is called.
 */
public interface Regressor extends Recipe {
    /** Makes the regressor that a spec such as {@code edmd(ridge=1e-6)} names. */
    static Regressor parse(String spec) {
        return Registry.current().create(RegressorProvider.class, Spec.parse(spec));
    }

    /**
     * Refuses data that this regressor cannot work on, beyond what its capabilities say, before any of it is read.
     *
     * @throws DataException naming what is missing
     */
    default void requireSuitable(Schema schema) {}

    /** Returns the observables to use in place of the user's. This is how a regressor adds delays or a constant. */
    default Observables prepare(Observables chosen) {
        return chosen;
    }

    /**
     * Returns whether a fit with feedthrough adds the previous row's inputs to features that lack them, so that both
     * rows' inputs act on a step. A regressor whose own state remembers the inputs has no need of that.
     */
    default boolean needsPreviousInputs() {
        return true;
    }

    /** Finds the dynamics. */
    Estimate fit(LiftedData data);
}
