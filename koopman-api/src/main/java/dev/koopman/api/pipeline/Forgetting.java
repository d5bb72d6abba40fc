package dev.koopman.api.pipeline;

/**
 * Weights that fall by a factor for each pair that comes after.
 *
 * @param factor in (0, 1]
 * @param pairs the number of pairs in the pass
 */
record Forgetting(double factor, long pairs) {
    static final Forgetting NONE = new Forgetting(1, 0);

    double weightOf(long pair) {
        return factor == 1 ? 1 : Math.pow(factor, (double) (pairs - 1 - pair));
    }
}
