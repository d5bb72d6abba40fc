package dev.koopman.regression;

import dev.koopman.api.data.Schema;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;

/**
 * DMD with control (Proctor, Brunton and Kutz, 2016): the stacked [X; U] is truncated to one rank, and the model lives
 * in the leading subspace of X′, of another. Without either it is {@link Edmdc}. Truncation depends on units.
 */
public final class Dmdc extends DeclaredRecipe implements SummaryRegressor {
    static final Parameter<Integer> OUTPUT_RANK = Parameter.optional(
            "outputRank", ValueType.integerFrom(1), "the singular values of the next states to keep; all, if left out");
    private static final Declaration DECLARATION = Declaration.of(
                    "dmdc", "DMD with inputs", Options.RANK, OUTPUT_RANK, Options.RIDGE, Options.OFFSET)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Dmdc(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code dmdc}. */
    public static Dmdc create() {
        return new Dmdc(DECLARATION.defaults());
    }

    /** Returns this regressor keeping this many singular values. */
    public Dmdc withRank(int rank) {
        return new Dmdc(arguments().with(Options.RANK, rank));
    }

    /** Returns this regressor keeping this many singular values of the next states. */
    public Dmdc withOutputRank(int rank) {
        return new Dmdc(arguments().with(OUTPUT_RANK, rank));
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Dmdc withRidge(double ridge) {
        return new Dmdc(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Dmdc withOffset(boolean offset) {
        return new Dmdc(arguments().with(Options.OFFSET, offset));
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
        return Solvers.columns(arguments(), lifting);
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        return Solvers.solve(arguments(), summary, context);
    }

    /** Offers {@code dmdc}. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Dmdc::new);
        }
    }
}
