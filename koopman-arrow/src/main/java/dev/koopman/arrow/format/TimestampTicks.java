package dev.koopman.arrow.format;

import java.time.Instant;
import org.apache.arrow.vector.types.TimeUnit;

/** Between Arrow's counts since 1970 and the timestamps of a chunk. */
final class TimestampTicks {
    static final long NANOS = 1_000_000_000;

    private TimestampTicks() {}

    static Instant instant(long count, TimeUnit unit) {
        long ticks = ticksInSecond(unit);
        return Instant.ofEpochSecond(Math.floorDiv(count, ticks), Math.floorMod(count, ticks) * (NANOS / ticks));
    }

    static long ticksInSecond(TimeUnit unit) {
        return switch (unit) {
            case SECOND -> 1;
            case MILLISECOND -> 1_000;
            case MICROSECOND -> 1_000_000;
            case NANOSECOND -> NANOS;
        };
    }
}
