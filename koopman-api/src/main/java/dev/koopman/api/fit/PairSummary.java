package dev.koopman.api.fit;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.saving.SavedPart;
import java.util.Optional;

/**
 * All that least squares needs to know of any number of pairs of rows, in a size that does not grow with them.
 *
 * <p>Let M have a row for each pair, times the square root of its weight, and the {@link PairColumns}. The summary is
 * a matrix F with M = Q F for some Q with orthonormal columns. So treat its blocks as if they were the data, a row for
 * each pair: regressions, singular values and right singular vectors come out the same, as accurately as from M. The
 * model z′ = A z + B u reads {@code next() ≈ current() Aᵀ + inputs() Bᵀ}. Columns that are {@linkplain
 * PairColumns#forRegression() for regression} promise less. Immutable.
 */
public final class PairSummary {
    private final PairColumns columns;
    private final Matrix factor;
    private final double weight;
    private final Census census;
    private final Optional<Matrix> sums;

    /** Takes the factor F, the sum of the pairs' weights, and the counts of the data. */
    public PairSummary(PairColumns columns, Matrix factor, double weight, Census census) {
        this(columns, factor, weight, census, Optional.empty());
    }

    private PairSummary(PairColumns columns, Matrix factor, double weight, Census census, Optional<Matrix> sums) {
        if (factor.columns() != columns.count()) {
            throw new DataException(
                    "a " + factor.shape() + " factor does not summarise " + Wording.count(columns.count(), "column"));
        }
        this.columns = columns;
        this.factor = factor;
        this.weight = weight;
        this.census = census;
        this.sums = sums;
    }

    /** Returns this summary with its {@link #sums()}. */
    public PairSummary withSums(Matrix row) {
        if (row.rows() != 1 || row.columns() != columns.count()) {
            throw new DataException(
                    "a " + row.shape() + " matrix is not one row of " + Wording.count(columns.count(), "sum"));
        }
        return new PairSummary(columns, factor, weight, census, Optional.of(row));
    }

    /** Returns which columns are summarised. */
    public PairColumns columns() {
        return columns;
    }

    /** Returns the block of the features z. */
    public Matrix current() {
        return factor.columnRange(0, columns.features());
    }

    /** Returns the block of the inputs u, which may have no columns. */
    public Matrix inputs() {
        return factor.columnRange(columns.features(), columns.features() + columns.inputs());
    }

    /** Returns the blocks of z, u and the products, side by side. */
    public Matrix predictors() {
        return factor.columnRange(0, columns.predictors());
    }

    /** Returns the block of the chosen features of z′. */
    public Matrix next() {
        return factor.columnRange(columns.predictors(), columns.count() - columns.states());
    }

    /** Returns the block of the measured state, which has no columns unless it was asked for. */
    public Matrix state() {
        return factor.columnRange(columns.count() - columns.states(), columns.count());
    }

    /** Returns the sum of the pairs' weights: their number, where the data has no weights. */
    public double weight() {
        return weight;
    }

    /**
     * Returns one row with each column's sum over the pairs, each pair times its weight. F does not tell these unless a
     * feature is constant, so a local pass takes them where none is.
     */
    public Optional<Matrix> sums() {
        return sums;
    }

    /** Returns the counts and ranges of the data. */
    public Census census() {
        return census;
    }

    /** Returns the summary of both sets of pairs. Merge in a fixed order, and the result repeats to the bit. */
    public PairSummary merge(PairSummary other, LinearAlgebra algebra) {
        if (!columns.equals(other.columns)) {
            throw new DataException("summaries of different columns cannot be merged");
        }
        try (RowReducer reducer = algebra.reducer(columns.count(), factor.isComplex() || other.factor.isComplex())) {
            reducer.add(factor);
            reducer.add(other.factor);
            return new PairSummary(
                    columns,
                    reducer.factor(),
                    weight + other.weight,
                    census.merge(other.census),
                    sums.flatMap(own -> other.sums.map(own::plus)));
        }
    }

    /** Returns this summary with every pair's weight multiplied by a factor of at least 0. */
    public PairSummary scale(double multiplier) {
        if (!(multiplier >= 0 && Double.isFinite(multiplier))) {
            throw new SpecException("a summary's weights cannot be multiplied by " + multiplier);
        }
        return new PairSummary(
                columns,
                factor.times(Math.sqrt(multiplier)),
                weight * multiplier,
                census,
                sums.map(row -> row.times(multiplier)));
    }

    /** Returns this summary as plain values, for another process of this release. A later one may refuse them. */
    public SavedPart save() {
        SavedPart.Builder part = SavedPart.builder("pair-summary", 1)
                .child("columns", columns.save())
                .array("factor", factor)
                .number("weight", weight)
                .child("census", census.save());
        sums.ifPresent(row -> part.array("sums", row));
        return part.build();
    }

    /** Rebuilds what {@link #save()} gave. */
    public static PairSummary restore(SavedPart part) {
        part.require("pair-summary", 1);
        return new PairSummary(
                PairColumns.restore(part.child("columns")),
                part.array("factor"),
                part.number("weight"),
                Census.restore(part.child("census")),
                Optional.ofNullable(part.arrays().get("sums")));
    }
}
