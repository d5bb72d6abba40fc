package dev.koopman.api.timeline;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One way to take times as even. */
final class SpacingHypothesis implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double usual;
    private final boolean allowsGaps;
    private final @Nullable TimePrecision precision;

    /**
     * Takes what is assumed.
     *
     * @param usual about the step
     * @param allowsGaps whether a long step is skipped samples
     * @param precision how the times were rounded, or null if they were not
     */
    SpacingHypothesis(double usual, boolean allowsGaps, @Nullable TimePrecision precision) {
        this.usual = usual;
        this.allowsGaps = allowsGaps;
        this.precision = precision;
    }

    double usual() {
        return usual;
    }

    @Nullable
    TimePrecision precision() {
        return precision;
    }

    boolean isGap(double previous, double time) {
        return allowsGaps && time - previous > 1.5 * usual && time - previous > usual + 1.001 * digit(previous, time);
    }

    /** Returns the value of a time's last digit. */
    double digit(double time) {
        return precision == null ? 0 : precision.at(time);
    }

    /** Returns the coarser of two times' last digits. */
    double digit(double previous, double time) {
        return digit(Math.abs(previous) > Math.abs(time) ? previous : time);
    }
}
