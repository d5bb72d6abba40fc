package dev.koopman.regression;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import dev.koopman.regression.autoregression.AutoregressionFit;
import java.util.List;
import java.util.Optional;

/** The options of {@link Hdmd} and {@link Hdmdc} that turn them into an {@link AutoregressionFit}. */
final class DelayLaws {
    static final Parameter<Boolean> SHARED = Parameter.of(
            "shared", ValueType.bool(), false, "one law on each channel's own delays, the same for all channels");
    static final Parameter<Boolean> INCREMENTS = Parameter.of(
            "increments", ValueType.bool(), false, "fits the changes from row to row, so that the level may drift");

    private DelayLaws() {}

    /** Returns the fit that the arguments ask for, or nothing if they ask for plain DMD. */
    static Optional<AutoregressionFit> fit(Arguments arguments) {
        return arguments.get(SHARED) || arguments.get(INCREMENTS)
                ? Optional.of(new AutoregressionFit(
                        arguments.get(Options.DELAYS),
                        arguments.get(SHARED),
                        arguments.get(INCREMENTS),
                        arguments.get(Options.OFFSET),
                        arguments.get(Options.RIDGE)))
                : Optional.empty();
    }

    /** Returns the arguments, unless they ask for such a fit and also for one of these, which only DMD has. */
    static Arguments checked(Arguments arguments, List<Parameter<?>> ofDmd) {
        if (fit(arguments).isPresent()) {
            if (arguments.get(Options.DELAYS) == 0) {
                throw new SpecException(arguments.spec() + ": shared and increments need at least 1 delay");
            }
            for (Parameter<?> parameter : ofDmd) {
                if (arguments.find(parameter).isPresent()) {
                    throw new SpecException(
                            arguments.spec() + ": shared and increments keep every delay, so they take no "
                                    + parameter.name() + ". A ridge smooths the law instead");
                }
            }
        }
        return arguments;
    }

    /** Refuses complex data for such a fit. */
    static void requireSuitable(Arguments arguments, Schema schema) {
        if (fit(arguments).isPresent() && schema.channels().complex()) {
            throw new DataException(arguments.spec() + ": shared and increments take real data only");
        }
    }
}
