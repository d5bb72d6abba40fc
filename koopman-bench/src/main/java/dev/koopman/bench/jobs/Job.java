package dev.koopman.bench.jobs;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Work on data that is ready, with the check of its result.
 *
 * @param work the timed part, which may run any number of times
 * @param check throws an {@link IllegalStateException} if the latest result is wrong
 */
public record Job<T>(Supplier<T> work, Consumer<T> check) {
    /** Does the work once, and checks it. */
    public void verify() {
        check.accept(work.get());
    }

    /** Fails unless a value is within a distance of the known one. NaN never is. */
    static void expect(String what, double found, double known, double tolerance) {
        if (!(Math.abs(found - known) <= tolerance)) {
            throw new IllegalStateException(
                    "wrong result: " + what + " is " + found + ", and should be " + known + " within " + tolerance);
        }
    }

    /** Returns a full size times the scale, but no less than the check needs. */
    static int scaled(int full, double scale, int least) {
        return Math.max(least, Math.toIntExact(Math.round(full * scale)));
    }
}
