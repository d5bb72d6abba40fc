package dev.koopman.analytics.search.strategy;

/**
 * What a search may spend.
 *
 * @param stopwatch runs from the search's beginning
 * @param seconds the time for everything, the last fit included; may be infinite
 * @param candidates the most candidates
 */
public record SearchLimits(Stopwatch stopwatch, double seconds, int candidates) {
    public static SearchLimits none() {
        return new SearchLimits(Stopwatch.start(), Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    }

    public double secondsLeft() {
        return seconds - stopwatch.seconds();
    }
}
