package dev.koopman.api.error;

import org.jspecify.annotations.Nullable;

/** A failure whose message says what was found, where, and what to do about it. */
public abstract sealed class KoopmanException extends RuntimeException
        permits DataException, SpecException, NumericalException, ModelFileException {
    private static final long serialVersionUID = 1L;

    KoopmanException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
