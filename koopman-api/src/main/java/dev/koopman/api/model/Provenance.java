package dev.koopman.api.model;

/**
 * Where a model came from.
 *
 * @param observables the spec of its observables
 * @param regressor the spec of its regressor
 * @param libraryVersion the release that fitted it
 * @param backend the linear-algebra backend that did the heaviest work
 * @param rows the rows in the data
 * @param episodes the episodes that were used
 * @param pairs the pairs of rows that were used
 * @param longestEpisode the rows of the longest episode
 * @param dataDigest a hash that tells sets of data apart; it is not cryptographic
 */
public record Provenance(
        String observables,
        String regressor,
        String libraryVersion,
        String backend,
        long rows,
        long episodes,
        long pairs,
        long longestEpisode,
        String dataDigest) {
    /** That of a model which was made from matrices: empty texts and zero counts. */
    public static final Provenance NONE = new Provenance("", "", "", "", 0, 0, 0, 0, "");
}
