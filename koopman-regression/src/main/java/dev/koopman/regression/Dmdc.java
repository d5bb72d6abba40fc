package dev.koopman.regression;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.regression.dmd.DmdFit;
import dev.koopman.regression.dmd.DmdSettings;
import dev.koopman.regression.leastsquares.Rank;
import dev.koopman.regression.leastsquares.Snapshots;

/**
 * DMD with control (Proctor, Brunton and Kutz, 2016): the stacked [X; U] is truncated to one rank, and the model lives
 * in the leading subspace of X′, of another. Without either it is {@link Edmdc}. Truncation depends on units.
 *
 * <p>With a known B it is DMD of X′ − B U on X. That identifies A even where the input is a feedback of the state.
 */
public final class Dmdc extends DeclaredRecipe implements SummaryRegressor {
    static final Parameter<Rank> OUTPUT_RANK = Parameter.optional(
            "outputRank", Rank.TYPE, "the singular values of the next states to keep; all, if left out");
    private static final Parameter<Matrix> B =
            Parameter.optional("b", ValueType.matrix(), "the input matrix, where it is known; fitted, if left out");
    private static final Declaration DECLARATION = Declaration.of(
                    "dmdc",
                    "DMD with inputs",
                    Options.RANK,
                    Options.ENERGY,
                    OUTPUT_RANK,
                    B,
                    Options.RIDGE,
                    Options.OFFSET,
                    Options.START)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Dmdc(Arguments arguments) {
        super(Options.checked(arguments));
        if (arguments.find(B).isPresent() && arguments.find(OUTPUT_RANK).isPresent()) {
            throw new SpecException("dmdc: with a known b there is one truncation, so give rank= and not outputRank=");
        }
    }

    /** Returns {@code dmdc}. */
    public static Dmdc create() {
        return new Dmdc(DECLARATION.defaults());
    }

    /** Returns {@code dmdc(rank=…)}. */
    public static Dmdc ofRank(int rank) {
        return create().withRank(rank);
    }

    /** Returns this regressor keeping this many singular values. */
    public Dmdc withRank(int rank) {
        return new Dmdc(arguments().with(Options.RANK, Rank.of(rank)));
    }

    /** Returns this regressor keeping the singular values above the noise, by the Gavish–Donoho threshold. */
    public Dmdc withOptimalRank() {
        return new Dmdc(arguments().with(Options.RANK, Rank.OPTIMAL));
    }

    /** Returns this regressor keeping this share, in (0, 1], of the squared singular values, in place of a rank. */
    public Dmdc withEnergy(double share) {
        return new Dmdc(arguments().with(Options.ENERGY, share));
    }

    /** Returns this regressor keeping this many singular values of the next states. */
    public Dmdc withOutputRank(int rank) {
        return new Dmdc(arguments().with(OUTPUT_RANK, Rank.of(rank)));
    }

    /** Returns this regressor keeping the singular values of the next states that stand above the noise. */
    public Dmdc withOptimalOutputRank() {
        return new Dmdc(arguments().with(OUTPUT_RANK, Rank.OPTIMAL));
    }

    /**
     * Returns this regressor with a known input matrix.
     *
     * @param b real, with a column for each input and a row for each feature. Where the features are only the state,
     *     rescaled or beside a constant, it has a row for each state channel, in the user's units
     */
    public Dmdc withB(Matrix b) {
        return new Dmdc(arguments().with(B, b));
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Dmdc withRidge(double ridge) {
        return new Dmdc(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Dmdc withOffset(boolean offset) {
        return new Dmdc(arguments().with(Options.OFFSET, offset));
    }

    /** Returns this regressor with a model that fits its state to this many last rows, and so needs them to start. */
    public Dmdc withStart(int rows) {
        return new Dmdc(arguments().with(Options.START, rows));
    }

    @Override
    public void requireSuitable(Schema schema) {
        Options.requireInputs(this, schema.channels(), "dmd");
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Options.withOffset(chosen, arguments());
    }

    @Override
    public PairColumns columns(Lifting lifting) {
        return arguments().find(B).isPresent()
                ? PairColumns.of(lifting)
                : DmdFit.columns(Dmd.settings(arguments()), lifting);
    }

    @Override
    public Estimate fit(LiftedData data) {
        return arguments().find(B).isPresent()
                ? SummaryRegressor.super.fit(data)
                : Options.inSubspace(arguments(), data, SummaryRegressor.super::fit);
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        DmdSettings settings = Dmd.settings(arguments());
        Estimate estimate = arguments()
                .find(B)
                .map(b -> DmdFit.solveWithKnownB(settings, Snapshots.of(summary), b, context))
                .orElseGet(() -> DmdFit.solve(settings, summary, context));
        return Options.withStart(estimate, arguments(), summary, context);
    }

    /** Offers {@code dmdc} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Dmdc::new);
        }
    }
}
