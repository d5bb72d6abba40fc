package dev.koopman.api.analysis;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Recipe;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;

/**
 * A method that chooses which of a model's modes are worth keeping. It only chooses: {@code Pruning}, in
 * {@code koopman-analytics}, prepares the data for it and builds the smaller model.
 */
public interface ModeSelector extends Recipe {
    /** Makes the selector that a spec such as {@code pad21(candidates=10)} names. */
    static ModeSelector parse(String spec) {
        return Registry.current().create(ModeSelectorProvider.class, Spec.parse(spec));
    }

    /**
     * Chooses at least one mode. In a real model, it chooses both of a conjugate pair or neither.
     *
     * @param data has the model's channels and time step, and can be read again
     */
    ModeSelection select(KoopmanModel model, DataSource data, Execution execution);
}
