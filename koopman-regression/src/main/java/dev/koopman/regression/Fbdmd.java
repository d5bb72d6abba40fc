package dev.koopman.regression;

import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.regression.leastsquares.Rank;
import dev.koopman.regression.leastsquares.Snapshots;
import dev.koopman.regression.structured.ForwardBackward;
import dev.koopman.regression.structured.WhitenedFit;

/**
 * Forward–backward DMD (Dawson et al., 2016): A = (A_f A_b⁻¹)^½, from the least-squares fits forward and backward in
 * time, on the branch nearest A_f. Sensor noise damps both fits alike, so its bias cancels.
 */
public final class Fbdmd extends DeclaredRecipe implements SummaryRegressor {
    private static final Declaration DECLARATION = Declaration.of(
                    "fbdmd",
                    "DMD forward and backward in time, which cancels the bias of sensor noise",
                    Options.RANK,
                    Options.ENERGY,
                    Options.RIDGE,
                    Options.OFFSET,
                    Options.START)
            .supporting(Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Fbdmd(Arguments arguments) {
        super(Options.checked(arguments));
    }

    /** Returns {@code fbdmd}. */
    public static Fbdmd create() {
        return new Fbdmd(DECLARATION.defaults());
    }

    /** Returns {@code fbdmd(rank=…)}. */
    public static Fbdmd ofRank(int rank) {
        return create().withRank(rank);
    }

    /** Returns this regressor keeping this many singular values. */
    public Fbdmd withRank(int rank) {
        return new Fbdmd(arguments().with(Options.RANK, Rank.of(rank)));
    }

    /** Returns this regressor keeping the singular values above the noise, by the Gavish–Donoho threshold. */
    public Fbdmd withOptimalRank() {
        return new Fbdmd(arguments().with(Options.RANK, Rank.OPTIMAL));
    }

    /** Returns this regressor keeping this share, in (0, 1], of the squared singular values, in place of a rank. */
    public Fbdmd withEnergy(double share) {
        return new Fbdmd(arguments().with(Options.ENERGY, share));
    }

    /** Returns this regressor with a penalty on the squared coefficients of both fits. */
    public Fbdmd withRidge(double ridge) {
        return new Fbdmd(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Fbdmd withOffset(boolean offset) {
        return new Fbdmd(arguments().with(Options.OFFSET, offset));
    }

    /** Returns this regressor with a model that fits its state to this many last rows, and so needs them to start. */
    public Fbdmd withStart(int rows) {
        return new Fbdmd(arguments().with(Options.START, rows));
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Options.withOffset(chosen, arguments());
    }

    @Override
    public Estimate fit(LiftedData data) {
        return Options.inSubspace(arguments(), data, SummaryRegressor.super::fit);
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        ForwardBackward solver = new ForwardBackward(context.execution().linearAlgebra());
        Estimate estimate = WhitenedFit.solve(
                        Snapshots.of(summary),
                        context,
                        Options.truncation(arguments()),
                        arguments().get(Options.RIDGE),
                        solver)
                .withWarnings(solver.warnings());
        return Options.withCheckedStart(estimate, arguments(), summary, context);
    }

    /** Offers {@code fbdmd} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Fbdmd::new);
        }
    }
}
