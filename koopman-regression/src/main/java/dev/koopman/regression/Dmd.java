package dev.koopman.regression;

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

/**
 * Dynamic mode decomposition (Schmid, 2010; Tu et al., 2014): with X ≈ U Σ Vᴴ truncated to a rank, the operator is
 * Uᴴ X′ V Σ⁻¹ on the coordinates Uᴴ z. Without a rank it is {@link Edmd}. Truncation depends on units.
 */
public final class Dmd extends DeclaredRecipe implements SummaryRegressor {
    private static final Declaration DECLARATION = Declaration.of(
                    "dmd",
                    "least squares in the leading singular subspace",
                    Options.RANK,
                    Options.RIDGE,
                    Options.OFFSET)
            .supporting(Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Dmd(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code dmd}. */
    public static Dmd create() {
        return new Dmd(DECLARATION.defaults());
    }

    /** Returns {@code dmd(rank=…)}. */
    public static Dmd ofRank(int rank) {
        return create().withRank(rank);
    }

    /** Returns this regressor keeping this many singular values. */
    public Dmd withRank(int rank) {
        return new Dmd(arguments().with(Options.RANK, rank));
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Dmd withRidge(double ridge) {
        return new Dmd(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Dmd withOffset(boolean offset) {
        return new Dmd(arguments().with(Options.OFFSET, offset));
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

    /** Offers {@code dmd}. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Dmd::new);
        }
    }
}
