package dev.koopman.api.model;

import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Census;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.lifting.Observables;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a model came from. That of one made from matrices has empty texts and zero counts. Immutable. */
public final class Provenance {
    /** That of a model which was made from matrices. */
    public static final Provenance NONE = new Provenance("", "", "", "", 0, 0, 0, 0, "");

    private final String observables;
    private final String regressor;
    private final String libraryVersion;
    private final String backend;
    private final long rows;
    private final long episodes;
    private final long pairs;
    private final long longestEpisode;
    private final String dataDigest;

    Provenance(
            String observables,
            String regressor,
            String libraryVersion,
            String backend,
            long rows,
            long episodes,
            long pairs,
            long longestEpisode,
            String dataDigest) {
        this.observables = observables;
        this.regressor = regressor;
        this.libraryVersion = libraryVersion;
        this.backend = backend;
        this.rows = rows;
        this.episodes = episodes;
        this.pairs = pairs;
        this.longestEpisode = longestEpisode;
        this.dataDigest = dataDigest;
    }

    /** Returns that of a model which this release fits with these recipes and this backend, to data with this census. */
    public static Provenance of(Observables observables, Regressor regressor, String backend, Census census) {
        return new Provenance(
                observables.spec().toString(),
                regressor.spec().toString(),
                Version.CURRENT,
                backend,
                census.rows(),
                census.usedEpisodes(),
                census.pairs(),
                census.longestEpisode(),
                String.format(Locale.ROOT, "%016x", census.digest()));
    }

    /** Returns the spec of the model's observables. */
    public String observables() {
        return observables;
    }

    /** Returns the spec of the model's regressor. */
    public String regressor() {
        return regressor;
    }

    /** Returns the release that fitted the model. */
    public String libraryVersion() {
        return libraryVersion;
    }

    /** Returns the linear-algebra backend that did the heaviest work. */
    public String backend() {
        return backend;
    }

    /** Returns the number of rows in the data. */
    public long rows() {
        return rows;
    }

    /** Returns the number of episodes that were used. */
    public long episodes() {
        return episodes;
    }

    /** Returns the number of pairs of rows that were used. */
    public long pairs() {
        return pairs;
    }

    /** Returns the number of rows in the longest episode. */
    public long longestEpisode() {
        return longestEpisode;
    }

    /** Returns a hash that tells sets of data apart. It is not cryptographic. */
    public String dataDigest() {
        return dataDigest;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Provenance that && texts().equals(that.texts()) && counts().equals(that.counts());
    }

    @Override
    public int hashCode() {
        return Objects.hash(texts(), counts());
    }

    @Override
    public String toString() {
        return equals(NONE)
                ? "made from matrices"
                : observables + " with " + regressor + ", from " + Wording.count(pairs, "pair") + " by koopman "
                        + libraryVersion;
    }

    private List<String> texts() {
        return List.of(observables, regressor, libraryVersion, backend, dataDigest);
    }

    private List<Long> counts() {
        return List.of(rows, episodes, pairs, longestEpisode);
    }
}
