package dev.koopman.analytics.search.strategy;

import java.util.function.LongSupplier;

/** The time since something began. */
public final class Stopwatch {
    private final LongSupplier nanoseconds;
    private final long start;

    public Stopwatch(LongSupplier nanoseconds) {
        this.nanoseconds = nanoseconds;
        start = nanoseconds.getAsLong();
    }

    public static Stopwatch start() {
        return new Stopwatch(System::nanoTime);
    }

    public double seconds() {
        return (nanoseconds.getAsLong() - start) / 1e9;
    }
}
