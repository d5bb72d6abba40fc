package dev.koopman.api.pipeline;

import dev.koopman.api.error.Warning;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A summary under directional forgetting: old pairs fade only in those directions of the predictors that new pairs
 * excite. One pair excites one direction, so new pairs wait until they make a piece. Immutable.
 *
 * <p>In coordinates where the old predictors have the Gram matrix I, let the piece's have the eigenvalues nᵢ. Along each
 * eigenvector the old weight is multiplied by max(φ, 1 − 4 nᵢ), where φ is what plain forgetting would leave. That
 * changes the certainty of the old coefficients, and never their values.
 *
 * @param settled the pairs up to the last whole piece
 * @param waiting those since then
 */
public record DirectionalMemory(Optional<PairSummary> settled, Optional<PairSummary> waiting) {
    /** The memory of no pair. */
    public static final DirectionalMemory EMPTY = new DirectionalMemory(Optional.empty(), Optional.empty());

    /**
     * The old information that a unit of new may displace. With 1, one large transient would never fade. With much more,
     * the sensor noise of an idle plant would wear the memory down.
     */
    private static final double MAX_DISPLACED = 4;

    /** A piece is this share of the memory, so that the weights still fall almost smoothly. */
    private static final double PIECE = 0.25;

    /** Excitation is lost below a tenth of its former amplitude, well above the noise that would then take over. */
    private static final double MIN_EXCITATION = 0.1;

    /** Returns the pairs in a piece. With twice as many as there are predictors, they can excite every direction. */
    public static long piece(double factor, PairColumns columns) {
        return Math.max(2L * columns.predictors(), (long) Math.ceil(PIECE / (1 - factor)));
    }

    /** Returns this memory after more pairs, under a forgetting factor below 1. */
    public DirectionalMemory add(PairSummary more, double factor, LinearAlgebra algebra) {
        PairSummary fresh = waiting.map(earlier -> earlier.merge(more, algebra)).orElse(more);
        long pairs = fresh.census().pairs();
        if (pairs < piece(factor, fresh.columns())) {
            return new DirectionalMemory(settled, Optional.of(fresh));
        }
        double left = Math.pow(factor, (double) pairs);
        // The piece as a whole gets the weight that plain forgetting would give it.
        PairSummary weighted = fresh.scale((1 - left) / (1 - factor) / (double) pairs);
        return new DirectionalMemory(
                Optional.of(
                        settled.map(old -> fade(old, weighted, left, algebra).merge(weighted, algebra))
                                .orElse(weighted)),
                Optional.empty());
    }

    /** Returns the summary of all that is remembered, if any pair has come. */
    public Optional<PairSummary> summary(LinearAlgebra algebra) {
        return Stream.concat(settled.stream(), waiting.stream()).reduce((old, fresh) -> old.merge(fresh, algebra));
    }

    /** Warns if plain forgetting of the same pairs has left a summary with little in a direction that this one keeps. */
    public Optional<Warning> lostExcitation(PairSummary faded, LinearAlgebra algebra) {
        return settled.filter(kept -> kept.weight() > 0)
                .filter(kept -> {
                    ColumnSpace space = ColumnSpace.of(kept.predictors(), algebra);
                    double least = MIN_EXCITATION * Math.sqrt(faded.weight() / kept.weight());
                    return space.rank() > 0 && excitation(faded, space, algebra).values()[space.rank() - 1] < least;
                })
                .map(kept -> new Warning(
                        "excitation-lost",
                        "in some direction the recent rows move less than a tenth as much as earlier ones did, as when a"
                                + " plant is idle. Forgetting has dropped what was known there, and noise may decide the"
                                + " model. Use forgetDirectionally, which keeps it, or add no idle rows."));
    }

    private static PairSummary fade(PairSummary old, PairSummary fresh, double left, LinearAlgebra algebra) {
        Matrix whole = old.predictors().beside(old.next()).beside(old.state());
        Matrix faded = whole.times(Math.sqrt(left));
        ColumnSpace space = ColumnSpace.of(old.predictors(), algebra);
        if (space.rank() > 0) {
            Svd excitation = excitation(fresh, space, algebra);
            double[] restored = Arrays.stream(excitation.values())
                    .map(value -> Math.sqrt(Math.max(left, 1 - MAX_DISPLACED * value * value)) - Math.sqrt(left))
                    .toArray();
            Matrix directions = algebra.multiply(space.basis(), excitation.v());
            faded = faded.plus(
                    algebra.multiply(directions.scaleColumns(restored), algebra.multiplyAdjoint(directions, whole)));
        }
        return new PairSummary(old.columns(), faded, left * old.weight(), old.census());
    }

    /** Returns the SVD of a summary's predictors in the units of a space, with a value for each of its directions. */
    private static Svd excitation(PairSummary summary, ColumnSpace space, LinearAlgebra algebra) {
        Matrix whitened = algebra.multiply(summary.predictors(), space.whitening());
        return algebra.svd(whitened.above(Matrix.zeros(Math.max(0, space.rank() - whitened.rows()), space.rank())));
    }
}
