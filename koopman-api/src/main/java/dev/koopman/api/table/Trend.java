package dev.koopman.api.table;

/**
 * How a column of numbers runs, where that suggests that it measures nothing.
 *
 * @param counts whether its usual step is 1, up or down
 */
public record Trend(Kind kind, boolean counts) {
    /** The kinds of run. */
    public enum Kind {
        /** It never changes within an episode, as far as it was read. */
        CONSTANT,
        /** It rises at every row of an episode, and evenly but for a few gaps. */
        EVEN,
        /** It has even steps, but they fall, or it starts again or stands still here and there. */
        MOSTLY_EVEN,
        /** It rises at nearly every row, by uneven steps. */
        RISING,
        /** At most one of many rows has a value. */
        SINGLE_VALUE
    }
}
