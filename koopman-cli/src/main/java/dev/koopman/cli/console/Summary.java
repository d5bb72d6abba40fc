package dev.koopman.cli.console;

/** A result that can be shown to a person or, with {@code --json}, to a program. */
public interface Summary {
    /** Returns it for a person, with each line ended. */
    String text();

    /** Adds it to an object, to which the caller adds the warnings. */
    void json(JsonObject json);

    /** Returns this summary and then another: two paragraphs, or the keys of both in one object. */
    default Summary then(Summary next) {
        Summary first = this;
        return new Summary() {
            @Override
            public String text() {
                return first.text() + "\n" + next.text();
            }

            @Override
            public void json(JsonObject json) {
                first.json(json);
                next.json(json);
            }
        };
    }
}
