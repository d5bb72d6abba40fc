package dev.koopman.api.fit;

import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;

/**
 * What a pass counted in the data. Those of two parts merge into that of the whole.
 *
 * @param rows all rows
 * @param episodes all episodes
 * @param usedEpisodes the episodes that are long enough to give a pair
 * @param pairs the pairs of consecutive lifted rows
 * @param longestEpisode the rows of the longest episode
 * @param digest a hash of the values and their order within episodes; it tells data apart, and is not cryptographic
 * @param range a row for each double of the state and the inputs, with its least and its greatest value
 */
public record Census(
        long rows, long episodes, long usedEpisodes, long pairs, long longestEpisode, long digest, Matrix range) {
    /** Returns the census of both parts together. */
    public Census merge(Census other) {
        return new Census(
                rows + other.rows,
                episodes + other.episodes,
                usedEpisodes + other.usedEpisodes,
                pairs + other.pairs,
                Math.max(longestEpisode, other.longestEpisode),
                digest + other.digest,
                Matrix.of(
                        range.rows(),
                        2,
                        (i, j) -> j == 0
                                ? Math.min(range.get(i, j), other.range.get(i, j))
                                : Math.max(range.get(i, j), other.range.get(i, j))));
    }

    SavedPart save() {
        return SavedPart.builder("census", 1)
                .number("rows", (double) rows)
                .number("episodes", (double) episodes)
                .number("usedEpisodes", (double) usedEpisodes)
                .number("pairs", (double) pairs)
                .number("longestEpisode", (double) longestEpisode)
                .text("digest", Long.toString(digest))
                .array("range", range)
                .build();
    }

    static Census restore(SavedPart part) {
        return new Census(
                part.count("rows"),
                part.count("episodes"),
                part.count("usedEpisodes"),
                part.count("pairs"),
                part.count("longestEpisode"),
                Long.parseLong(part.text("digest")),
                part.array("range"));
    }
}
