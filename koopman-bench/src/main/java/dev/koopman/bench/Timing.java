package dev.koopman.bench;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * What was measured of one case.
 *
 * @param seconds the mean time of a call, in each iteration
 * @param bytes the heap that a call allocates on all threads, in the iteration that allocated least
 * @param percentile99 of single calls in seconds, or 0 where they were not sampled
 */
record Timing(Case of, List<Double> seconds, double bytes, double percentile99) {
    Timing {
        seconds = List.copyOf(seconds);
        if (seconds.isEmpty() || !seconds.stream().allMatch(time -> time > 0 && Double.isFinite(time))) {
            throw new IllegalArgumentException(of + " needs positive times, and has " + seconds);
        }
    }

    double best() {
        return Collections.min(seconds);
    }

    /** Returns the lower median. */
    double typical() {
        return seconds.stream().sorted().toList().get((seconds.size() - 1) / 2);
    }

    /** Returns this with another run of the same case. */
    Timing and(Timing other) {
        return new Timing(
                of,
                Stream.concat(seconds.stream(), other.seconds.stream()).toList(),
                Math.min(bytes, other.bytes),
                Math.min(percentile99, other.percentile99));
    }
}
