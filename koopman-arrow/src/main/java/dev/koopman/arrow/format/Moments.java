package dev.koopman.arrow.format;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import org.apache.arrow.vector.types.TimeUnit;

/** Between Arrow's counts since 1970 and the timestamps of a chunk. */
public final class Moments {
    static final long NANOS = 1_000_000_000;

    private Moments() {}

    /** Returns a chunk's timestamp with an offset. One without a zone counts as UTC, as it does in Arrow. */
    public static OffsetDateTime of(Temporal stamp) {
        Temporal timed = stamp instanceof LocalDate date ? date.atStartOfDay() : stamp;
        if (timed instanceof LocalDateTime local) {
            return local.atOffset(ZoneOffset.UTC);
        }
        return timed instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : OffsetDateTime.from(timed);
    }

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
