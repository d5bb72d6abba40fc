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
import dev.koopman.regression.dmd.PlainFit;

/** Extended DMD with control (Korda and Mezić, 2018): {@link Edmd}, insisting on inputs. */
public final class Edmdc extends DeclaredRecipe implements SummaryRegressor {
    private static final Declaration DECLARATION = Declaration.of(
                    "edmdc",
                    "least squares on the lifted data and the inputs",
                    Options.RIDGE,
                    Options.OFFSET,
                    Options.START)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Edmdc(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code edmdc}. */
    public static Edmdc create() {
        return new Edmdc(DECLARATION.defaults());
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Edmdc withRidge(double ridge) {
        return new Edmdc(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Edmdc withOffset(boolean offset) {
        return new Edmdc(arguments().with(Options.OFFSET, offset));
    }

    /** Returns this regressor with a model that fits its state to this many last rows, and so needs them to start. */
    public Edmdc withStart(int rows) {
        return new Edmdc(arguments().with(Options.START, rows));
    }

    @Override
    public void requireSuitable(Schema schema) {
        Options.requireInputs(this, schema.channels(), "edmd");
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

    /** Offers {@code edmdc} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Edmdc::new);
        }
    }
}
