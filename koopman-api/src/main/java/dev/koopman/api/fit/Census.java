package dev.koopman.api.fit;

import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import org.jspecify.annotations.Nullable;

/** What a pass counted in the data. Those of two parts merge into that of the whole. Immutable. */
public final class Census {
    private final long rows;
    private final long episodes;
    private final long usedEpisodes;
    private final long pairs;
    private final long longestEpisode;
    private final long digest;
    private final Matrix range;

    /** Takes what the methods of the same names return. */
    public Census(
            long rows, long episodes, long usedEpisodes, long pairs, long longestEpisode, long digest, Matrix range) {
        this.rows = rows;
        this.episodes = episodes;
        this.usedEpisodes = usedEpisodes;
        this.pairs = pairs;
        this.longestEpisode = longestEpisode;
        this.digest = digest;
        this.range = range;
    }

    /** Returns the number of all rows. */
    public long rows() {
        return rows;
    }

    /** Returns the number of all episodes. */
    public long episodes() {
        return episodes;
    }

    /** Returns the number of episodes that are long enough to give a pair. */
    public long usedEpisodes() {
        return usedEpisodes;
    }

    /** Returns the number of pairs of consecutive lifted rows. */
    public long pairs() {
        return pairs;
    }

    /** Returns the number of rows in the longest episode. */
    public long longestEpisode() {
        return longestEpisode;
    }

    /** Returns a hash of the values and their order within episodes. It tells data apart, and is not cryptographic. */
    public long digest() {
        return digest;
    }

    /** Returns a row for each double of the state and the inputs, with its least and its greatest value. */
    public Matrix range() {
        return range;
    }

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

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Census that && save().equals(that.save());
    }

    @Override
    public int hashCode() {
        return save().hashCode();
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
