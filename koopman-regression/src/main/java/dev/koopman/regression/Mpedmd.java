package dev.koopman.regression;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.regression.leastsquares.Rank;
import dev.koopman.regression.leastsquares.Snapshots;
import dev.koopman.regression.structured.Procrustes;
import dev.koopman.regression.structured.WhitenedFit;

/**
 * Measure-preserving EDMD (Colbrook, 2023): with G = Σ w z zᴴ, A minimises Σ w |G^−½ (z′ − A z)|² subject to
 * A G Aᴴ = G. So A is unitary in the data's inner product, and every eigenvalue lies on the unit circle.
 */
public final class Mpedmd extends DeclaredRecipe implements SummaryRegressor {
    private static final Declaration DECLARATION = Declaration.of(
                    "mpedmd",
                    "measure-preserving: the operator is unitary in the data's inner product",
                    Options.RANK,
                    Options.RIDGE,
                    Options.OFFSET,
                    Options.START)
            .supporting(Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Mpedmd(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code mpedmd}. */
    public static Mpedmd create() {
        return new Mpedmd(DECLARATION.defaults());
    }

    /** Returns {@code mpedmd(rank=…)}. */
    public static Mpedmd ofRank(int rank) {
        return create().withRank(rank);
    }

    /** Returns this regressor keeping this many singular values. */
    public Mpedmd withRank(int rank) {
        return new Mpedmd(arguments().with(Options.RANK, Rank.of(rank)));
    }

    /** Returns this regressor keeping the singular values above the noise, by the Gavish–Donoho threshold. */
    public Mpedmd withOptimalRank() {
        return new Mpedmd(arguments().with(Options.RANK, Rank.OPTIMAL));
    }

    /** Returns this regressor with this added to the diagonal of G. */
    public Mpedmd withRidge(double ridge) {
        return new Mpedmd(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Mpedmd withOffset(boolean offset) {
        return new Mpedmd(arguments().with(Options.OFFSET, offset));
    }

    /** Returns this regressor with a model that fits its state to this many last rows, and so needs them to start. */
    public Mpedmd withStart(int rows) {
        return new Mpedmd(arguments().with(Options.START, rows));
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Options.withOffset(chosen, arguments());
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        LinearAlgebra algebra = context.execution().linearAlgebra();
        Estimate estimate = WhitenedFit.solve(
                Snapshots.of(summary),
                context,
                Options.truncation(arguments()),
                arguments().get(Options.RIDGE),
                (x, y) -> new Procrustes(x, y, algebra).unitary());
        return Options.withStart(estimate, arguments(), summary, context);
    }

    /** Offers {@code mpedmd} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Mpedmd::new);
        }
    }
}
