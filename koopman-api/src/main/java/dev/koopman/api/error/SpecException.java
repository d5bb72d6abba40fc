package dev.koopman.api.error;

/** A spec, a setting or a request is wrong: an unknown name, a value out of range, something a model cannot do. */
public final class SpecException extends KoopmanException {
    private static final long serialVersionUID = 1L;

    /** Makes the exception from a message for the user. */
    public SpecException(String message) {
        super(message, null);
    }

    /** Makes the exception from a message for the user and the failure behind it. */
    public SpecException(String message, Throwable cause) {
        super(message, cause);
    }
}
