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

/** Hankel DMD (Arbabi and Mezić, 2017): {@link Dmd} on the observables and their earlier rows. */
public final class Hdmd extends DeclaredRecipe implements SummaryRegressor {
    private static final Declaration DECLARATION = Declaration.of(
                    "hdmd",
                    "DMD on the present and earlier rows",
                    Options.DELAYS,
                    Options.RANK,
                    Options.RIDGE,
                    Options.OFFSET)
            .supporting(Capability.COMPLEX, Capability.WEIGHTS);

    private Hdmd(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code hdmd(delays=…)}. */
    public static Hdmd ofDelays(int delays) {
        return new Hdmd(DECLARATION.defaults().with(Options.DELAYS, delays));
    }

    /** Returns this regressor keeping this many singular values. */
    public Hdmd withRank(int rank) {
        return new Hdmd(arguments().with(Options.RANK, rank));
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Hdmd withRidge(double ridge) {
        return new Hdmd(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Hdmd withOffset(boolean offset) {
        return new Hdmd(arguments().with(Options.OFFSET, offset));
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Options.withOffset(Options.withDelays(chosen, arguments(), false), arguments());
    }

    @Override
    public PairColumns columns(Lifting lifting) {
        return Solvers.columns(arguments(), lifting);
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        return Solvers.solve(arguments(), summary, context);
    }

    /** Offers {@code hdmd}. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Hdmd::new);
        }
    }
}
