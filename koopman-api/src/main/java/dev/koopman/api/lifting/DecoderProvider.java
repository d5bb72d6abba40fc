package dev.koopman.api.lifting;

import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;

/** Offers a {@link LiftingDecoder} under the kind that it reads. */
public abstract class DecoderProvider extends Provider<LiftingDecoder> {
    /** Takes the saved kind, one line on what it holds, and its decoder. */
    protected DecoderProvider(String kind, String summary, LiftingDecoder decoder) {
        super(Declaration.of(kind, summary), arguments -> decoder);
    }
}
