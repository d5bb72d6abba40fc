package dev.koopman.analytics.search;

/**
 * What a search may spend.
 *
 * @param clock runs from the search's beginning
 * @param seconds the time for everything, the last fit included; may be infinite
 * @param candidates the most candidates
 */
record Limits(Clock clock, double seconds, int candidates) {
    static Limits none() {
        return new Limits(Clock.start(), Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
    }

    double secondsLeft() {
        return seconds - clock.seconds();
    }
}
