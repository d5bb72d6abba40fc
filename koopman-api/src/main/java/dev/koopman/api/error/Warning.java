package dev.koopman.api.error;

/**
 * Something that the user should know about a result. The library prints nothing: results carry these.
 *
 * @param code a stable name for programs, in lower case with hyphens, such as {@code unstable}
 * @param message what was found and what to do, for a person; its wording may change
 */
public record Warning(String code, String message) {
    @Override
    public String toString() {
        return message;
    }
}
