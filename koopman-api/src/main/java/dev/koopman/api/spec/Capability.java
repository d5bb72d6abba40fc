package dev.koopman.api.spec;

/** Something in the data that an algorithm must declare it can use. Data that has it is refused by one that does not. */
public enum Capability {
    /** Control inputs. */
    INPUTS("inputs"),
    /** Complex values. */
    COMPLEX("complex data"),
    /** Snapshot pairs in place of trajectories. */
    PAIRS("snapshot pairs"),
    /** A weight for each row. */
    WEIGHTS("weights"),
    /** Samples that are not evenly spaced in time. */
    UNEVEN_TIMES("uneven times");

    private final String description;

    Capability(String description) {
        this.description = description;
    }

    /** Returns the words for it in a sentence, such as "complex data". */
    public String description() {
        return description;
    }
}
