package dev.koopman.api.format;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Provider;
import java.util.function.Function;

/** Offers a {@link DataFormat} by name. */
public abstract class DataFormatProvider extends Provider<DataFormat> {
    /** Takes what the format says of itself, and how to make it. */
    protected DataFormatProvider(Declaration declaration, Function<Arguments, ? extends DataFormat> factory) {
        super(declaration, factory);
    }
}
