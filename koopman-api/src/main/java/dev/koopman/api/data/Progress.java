package dev.koopman.api.data;

import java.util.concurrent.CancellationException;

/** Hears how far long work has come. It is called often, by one thread at a time, and must return quickly. */
@FunctionalInterface
public interface Progress {
    /** Hears nothing. */
    Progress NONE = (stage, done, total) -> {};

    /**
     * Reports progress.
     *
     * @param stage what is being done, such as "fitting"
     * @param done the units of work done in this stage, often rows
     * @param total the units in the whole stage, or −1 where that is not known
     */
    void update(String stage, long done, long total);

    /**
     * Ends long work if its thread was interrupted, and leaves the thread's flag set.
     *
     * @throws CancellationException if it was
     */
    static void checkInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the work was interrupted");
        }
    }
}
