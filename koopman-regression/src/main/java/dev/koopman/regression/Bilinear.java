package dev.koopman.regression;

import dev.koopman.api.data.Schema;
import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;

/**
 * Bilinear EDMD (Bruder, Fu and Vasudevan, 2021; Peitz, Otto and Rowley, 2020): least squares for z′ = A z + B u +
 * Σ uᵢ Nᵢ z, in which the effect of an input depends on the state. A constant observable's column of each Nᵢ is zero,
 * since B holds that term.
 */
public final class Bilinear extends DeclaredRecipe implements SummaryRegressor {
    private static final Parameter<Differentiator> DERIVATIVE = Parameter.optional(
            Options.DERIVATIVE.name(),
            Options.DERIVATIVE.type(),
            "how to estimate time derivatives for a continuous model; a discrete one, if left out");
    private static final Declaration DECLARATION = Declaration.of(
                    "bilinear",
                    "least squares with the products of the inputs and the features",
                    DERIVATIVE,
                    Options.RIDGE,
                    Options.OFFSET)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Bilinear(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code bilinear}. */
    public static Bilinear create() {
        return new Bilinear(DECLARATION.defaults());
    }

    /** Returns {@code bilinear(derivative=…)} with this regressor's settings: z′ is then dz/dt. */
    public Generator withDerivative(Differentiator method) {
        return new Generator(arguments().with(DERIVATIVE, method), true);
    }

    /** Returns this regressor with a penalty on its squared coefficients. */
    public Bilinear withRidge(double ridge) {
        return new Bilinear(arguments().with(Options.RIDGE, ridge));
    }

    /** Returns this regressor with or without a constant observable. */
    public Bilinear withOffset(boolean offset) {
        return new Bilinear(arguments().with(Options.OFFSET, offset));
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
        return PlainFit.columns(lifting).withProducts();
    }

    @Override
    public Estimate solve(PairSummary summary, FitContext context) {
        return PlainFit.solve(summary, context, arguments());
    }

    private static Regressor of(Arguments arguments) {
        return arguments.find(DERIVATIVE).isPresent() ? new Generator(arguments, true) : new Bilinear(arguments);
    }

    /** Offers {@code bilinear}. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Bilinear::of);
        }
    }
}
