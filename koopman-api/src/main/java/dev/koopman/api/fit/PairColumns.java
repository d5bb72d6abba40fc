package dev.koopman.api.fit;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a pair of consecutive rows gives to a {@link PairSummary}, in this order: the features z, the inputs
 * u, optionally the products uᵢ zⱼ, chosen features of the next row z′, and optionally the measured state x. Immutable.
 */
public final class PairColumns {
    private final int features;
    private final int inputs;
    private final int states;
    private final int[] next;
    private final boolean withProducts;
    private final boolean withState;
    private final boolean forRegression;

    private PairColumns(
            int features,
            int inputs,
            int states,
            int[] next,
            boolean withProducts,
            boolean withState,
            boolean forRegression) {
        if (Arrays.stream(next).anyMatch(feature -> feature < 0 || feature >= features)) {
            throw new SpecException("a feature's index is outside 0 to " + (features - 1));
        }
        this.features = features;
        this.inputs = inputs;
        this.states = states;
        this.next = next;
        this.withProducts = withProducts;
        this.withState = withState;
        this.forRegression = forRegression;
    }

    /** Returns z, u and all of z′. */
    public static PairColumns of(Lifting lifting) {
        Channels channels = lifting.channels();
        return new PairColumns(
                lifting.size(),
                channels.inputs().size(),
                channels.state().size(),
                IntStream.range(0, lifting.size()).toArray(),
                false,
                false,
                false);
    }

    /** Returns these columns with only these features of z′. A regressor must know the others exactly. */
    public PairColumns withNext(int... chosen) {
        return new PairColumns(features, inputs, states, chosen.clone(), withProducts, withState, forRegression);
    }

    /** Returns these columns with u₁ z, u₂ z, … as well. */
    public PairColumns withProducts() {
        return new PairColumns(features, inputs, states, next, true, withState, forRegression);
    }

    /** Returns these columns with the first row's measured state as well. */
    public PairColumns withState() {
        return new PairColumns(features, inputs, states, next, withProducts, true, forRegression);
    }

    /**
     * Returns these columns for a regressor that only ever regresses z′ and x on the others, which allows a faster
     * summary. Coefficients stay as accurate as from a QR factorisation. Sums of squared residuals are accurate to the
     * rounding of the targets' own sums of squares.
     */
    public PairColumns forRegression() {
        return new PairColumns(features, inputs, states, next, withProducts, withState, true);
    }

    /** Returns whether these columns are {@link #forRegression()}. */
    public boolean isForRegression() {
        return forRegression;
    }

    /** Returns the number of features in z. */
    public int features() {
        return features;
    }

    /** Returns the number of inputs. */
    public int inputs() {
        return inputs;
    }

    /** Returns the number of products, which is 0 unless they were asked for. */
    public int products() {
        return withProducts ? Math.multiplyExact(inputs, features) : 0;
    }

    /** Returns the number of columns before those of z′. */
    public int predictors() {
        return features + inputs + products();
    }

    /** Returns the features of z′ that are included. */
    public int[] next() {
        return next.clone();
    }

    /** Returns the number of state columns, which is 0 unless they were asked for. */
    public int states() {
        return withState ? states : 0;
    }

    /** Returns the number of all columns. */
    public int count() {
        return predictors() + next.length + states();
    }

    /** Returns these columns as plain values, for another process of this release. A later one may refuse them. */
    public SavedPart save() {
        return SavedPart.builder("pair-columns", 1)
                .number("features", features)
                .number("inputs", inputs)
                .number("states", states)
                .array("next", Matrix.of(next.length, 1, (i, unused) -> next[i]))
                .flag("withProducts", withProducts)
                .flag("withState", withState)
                .flag("forRegression", forRegression)
                .build();
    }

    /** Rebuilds what {@link #save()} gave. */
    public static PairColumns restore(SavedPart part) {
        part.require("pair-columns", 1);
        int[] next = Arrays.stream(part.array("next").toColumnMajor())
                .mapToInt(index -> (int) index)
                .toArray();
        return new PairColumns(
                part.integer("features"),
                part.integer("inputs"),
                part.integer("states"),
                next,
                part.flag("withProducts"),
                part.flag("withState"),
                part.flag("forRegression"));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PairColumns that && save().equals(that.save());
    }

    @Override
    public int hashCode() {
        return save().hashCode();
    }
}
