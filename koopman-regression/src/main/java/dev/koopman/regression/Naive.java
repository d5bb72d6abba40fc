package dev.koopman.regression;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.model.Autoregression;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.data.Channels;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.spec.ValueType;

/**
 * The naive forecast x(k + 1) = x(k + 1 − season), which repeats the last value or the last season. It learns nothing,
 * and ignores the observables and the inputs. A model has skill only where it beats this one.
 */
public final class Naive extends DeclaredRecipe implements Regressor {
    private static final Parameter<Integer> SEASON = Parameter.of(
            "season", ValueType.integerBetween(1, Lifting.MAX_ADDED_FEATURES), 1, "the rows in a season; 1 repeats the last value");
    private static final Declaration DECLARATION = Declaration.of("naive", "repeats the last value, or the last season", SEASON)
            .supporting(Capability.INPUTS, Capability.COMPLEX, Capability.PAIRS, Capability.WEIGHTS);

    private Naive(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code naive}, which repeats the last value. */
    public static Naive create() {
        return new Naive(DECLARATION.defaults());
    }

    /** Returns this regressor repeating the last so many rows. Its model starts from as many. */
    public Naive withSeason(int rows) {
        return new Naive(arguments().with(SEASON, rows));
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Observables.parse("delay(count=" + (arguments().get(SEASON) - 1) + ")");
    }

    @Override
    public boolean needsPreviousInputs() {
        return false;
    }

    @Override
    public Estimate fit(LiftedData data) {
        Channels channels = data.lifting().channels();
        int states = channels.state().size();
        int inputs = channels.inputs().size();
        return Estimate.of(Dynamics.of(
                Autoregression.seasonal(states, arguments().get(SEASON)).withInputs(inputs, Matrix.zeros(states, inputs))));
    }

    /** Offers {@code naive} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Naive::new);
        }
    }
}
