package dev.koopman.cli.console;

/** A result that can be shown to a person or, with {@code --json}, to a program. */
public interface Summary {
    /** Returns it for a person, with each line ended. */
    String text();

    /** Adds it to an object, to which the caller adds {@code warnings}. */
    void json(JsonObject json);
}
