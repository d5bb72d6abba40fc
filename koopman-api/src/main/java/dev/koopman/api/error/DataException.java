package dev.koopman.api.error;

/** The data cannot be read, or does not suit what was asked of it. */
public final class DataException extends KoopmanException {
    private static final long serialVersionUID = 1L;

    /** Makes the exception from a message for the user. */
    public DataException(String message) {
        super(message, null);
    }

    /** Makes the exception from a message for the user and the failure behind it. */
    public DataException(String message, Throwable cause) {
        super(message, cause);
    }
}
