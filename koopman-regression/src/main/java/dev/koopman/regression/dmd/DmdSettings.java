package dev.koopman.regression.dmd;

import dev.koopman.regression.leastsquares.Truncation;
import java.util.Optional;

/**
 * The choices of one DMD or DMDc.
 *
 * @param rank truncates X, or [X; U]
 * @param tlsRank if given, truncates [X; X′] first
 * @param outputRank truncates X′ in DMDc
 * @param exactModes whether the modes are exact, and not projected
 * @param sketchSeed if present, the SVD is randomised
 */
public record DmdSettings(
        Truncation rank,
        Truncation tlsRank,
        Truncation outputRank,
        boolean exactModes,
        Optional<Integer> sketchSeed,
        double ridge) {
    static DmdSettings plain(double ridge) {
        return new DmdSettings(Truncation.NONE, Truncation.NONE, Truncation.NONE, true, Optional.empty(), ridge);
    }

    /** Returns whether they ask for no more than least squares on all the features. */
    boolean isPlain() {
        return !rank.isGiven() && !tlsRank.isGiven() && !outputRank.isGiven() && exactModes;
    }
}
