package dev.koopman.api.error;

/** A model cannot be saved, or a saved one is damaged, too new, or needs a module that is absent. */
public final class ModelFileException extends KoopmanException {
    private static final long serialVersionUID = 1L;

    /** Makes the exception from a message for the user. */
    public ModelFileException(String message) {
        super(message, null);
    }

    /** Makes the exception from a message for the user and the failure behind it. */
    public ModelFileException(String message, Throwable cause) {
        super(message, cause);
    }
}
