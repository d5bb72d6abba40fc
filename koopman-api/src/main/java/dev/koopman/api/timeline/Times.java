package dev.koopman.api.timeline;

import dev.koopman.api.error.DataException;
import java.io.Serializable;

/** A source's way of walking the times of all its episodes, for the passes that find out how they are spaced. */
public interface Times {
    /**
     * What one pass finds. The passes over consecutive parts of a table add up, so they may run anywhere. A tally is
     * no record and holds none, since Spark's Kryo serializer cannot send one.
     */
    interface Tally<T extends Tally<T>> extends Serializable {
        /**
         * Sees a time and the one before it in its episode, which is NaN for the first. Missing times are passed over.
         * A part may start within an episode.
         *
         * @throws DataException about this time, for the source to put its place in front
         */
        void see(double previous, double time);

        /** Takes in the tally of the part that follows. */
        void add(T later);
    }

    /** Shows every time to a tally that has seen none, or to a copy of it for each part, and returns the whole. */
    <T extends Tally<T>> T gather(T tally);

    /** Returns how many steps a part may keep as a sample. */
    default int sampleSize() {
        return StepSample.SAMPLE;
    }

    /** Returns the lower median of the steps that are above 0, or NaN. */
    default double usualStep() {
        return StepSample.usual(StepSample.of(this));
    }
}
