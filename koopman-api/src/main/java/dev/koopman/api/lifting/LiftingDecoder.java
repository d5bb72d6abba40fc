package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.saving.SavedPart;

/** Rebuilds the liftings of one saved kind. A lifting that learns from the data needs one. */
@FunctionalInterface
public interface LiftingDecoder {
    /**
     * Rebuilds a lifting from what its {@link Lifting#save()} gave. Start with {@link SavedPart#require}.
     *
     * @param channels what the lifting takes
     */
    Lifting decode(SavedPart part, Channels channels);
}
