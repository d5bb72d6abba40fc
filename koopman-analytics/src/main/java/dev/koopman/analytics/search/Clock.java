package dev.koopman.analytics.search;

import java.util.function.LongSupplier;

/** The time since something began. */
final class Clock {
    private final LongSupplier nanoseconds;
    private final long start;

    Clock(LongSupplier nanoseconds) {
        this.nanoseconds = nanoseconds;
        start = nanoseconds.getAsLong();
    }

    static Clock start() {
        return new Clock(System::nanoTime);
    }

    double seconds() {
        return (nanoseconds.getAsLong() - start) / 1e9;
    }
}
