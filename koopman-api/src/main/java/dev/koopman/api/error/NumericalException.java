package dev.koopman.api.error;

/** A computation has no usable result: it overflowed, met a singular matrix or did not converge. */
public final class NumericalException extends KoopmanException {
    private static final long serialVersionUID = 1L;

    /** Makes the exception from a message for the user. */
    public NumericalException(String message) {
        super(message, null);
    }

    /** Makes the exception from a message for the user and the failure behind it. */
    public NumericalException(String message, Throwable cause) {
        super(message, cause);
    }
}
