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
import dev.koopman.regression.dmd.PlainFit;

/**
 * Extended DMD (Williams, Kevrekidis and Rowley, 2015): A and, if there are inputs, B minimise Σ w |z′ − A z − B u|² +
 * ridge ‖[A B]‖². Where the features outnumber the pairs of rows, it works in the snapshots' subspace.
 */
public final class Edmd extends DeclaredRecipe implements SummaryRegressor {
    private static final Declaration DECLARATION = Declaration.of(
                    "edmd",
                    "least squares on the lifted data, with inputs if there are any",
                    Options.RIDGE,
                    Options.OFFSET,
                    Options.START)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Edmd(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code edmd}. */
    public static Edmd create() {
        return new Edmd(DECLARATION.defaults());
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Edmd withRidge(double ridge) {
        return new Edmd(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Edmd withOffset(boolean offset) {
        return new Edmd(arguments().with(Options.OFFSET, offset));
    }

    /** Returns this regressor with a model that fits its state to this many last rows, and so needs them to start. */
    public Edmd withStart(int rows) {
        return new Edmd(arguments().with(Options.START, rows));
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Options.withOffset(chosen, arguments());
    }

    @Override
    public PairColumns columns(Lifting lifting) {
        return PlainFit.columns(lifting);
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        Estimate estimate = PlainFit.solve(summary, context, arguments().get(Options.RIDGE));
        return Options.withStart(estimate, arguments(), summary, context);
    }

    /** Offers {@code edmd} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Edmd::new);
        }
    }
}
