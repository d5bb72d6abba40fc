package dev.koopman.regression;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Autoregression;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.Arrays;

/**
 * The naive forecast x(k + 1) = x(k + 1 − season), which repeats the last value or the last season, or else the mean. It knows no dynamics,
 * and ignores the observables and the inputs. A model has skill only where it beats this one.
 */
public final class Naive extends DeclaredRecipe implements Regressor {
    private static final Parameter<Integer> SEASON = Parameter.of(
            "season",
            ValueType.integerBetween(1, Lifting.MAX_ADDED_FEATURES),
            1,
            "the rows in a season; 1 repeats the last value");
    private static final Parameter<Boolean> MEAN =
            Parameter.of("mean", ValueType.bool(), false, "predicts the mean of the training data instead");
    private static final Declaration DECLARATION = Declaration.of(
                    "naive", "repeats the last value, the last season or the mean", SEASON, MEAN)
            .supporting(Capability.INPUTS, Capability.PAIRS, Capability.WEIGHTS);

    private Naive(Arguments arguments) {
        super(arguments);
        if (arguments.get(MEAN) && arguments.get(SEASON) > 1) {
            throw new SpecException(arguments.spec() + ": give a season or the mean, not both");
        }
    }

    /** Returns {@code naive}, which repeats the last value. */
    public static Naive create() {
        return new Naive(DECLARATION.defaults());
    }

    /** Returns this regressor repeating the last so many rows. Its model starts from as many. */
    public Naive withSeason(int rows) {
        return new Naive(arguments().with(SEASON, rows));
    }

    /** Returns this regressor predicting the mean of its training data, or an earlier row. */
    public Naive withMean(boolean mean) {
        return new Naive(arguments().with(MEAN, mean));
    }

    @Override
    public Observables prepare(Observables chosen) {
        return Observables.parse(
                arguments().get(MEAN)
                        ? "identity + polynomial(degree=0)"
                        : "delay(count=" + (arguments().get(SEASON) - 1) + ")");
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
        Autoregression law = arguments().get(MEAN)
                ? Autoregression.shared(states, 0)
                        .withOffset(Arrays.copyOf(Statistics.of(data.source()).mean(), states))
                : Autoregression.seasonal(states, arguments().get(SEASON));
        return Estimate.of(Dynamics.of(law.withInputs(inputs, Matrix.zeros(states, inputs))));
    }

    /** Offers {@code naive} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends RegressorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Naive::new);
        }
    }
}
