package dev.koopman.api.pipeline;

import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import java.util.List;

/** The inputs of the row before, as features. Under feedthrough they are those at the start of a step. */
public final class PreviousInputs {
    private PreviousInputs() {}

    /** Returns the lifting's features and then those inputs, unless it has earlier inputs already. */
    public static Lifting addedTo(Lifting lifting) {
        if (lifting.features().stream().anyMatch(feature -> feature instanceof Feature.Copy copy && copy.input())) {
            return lifting;
        }
        Lifting delayed = DataProfile.of(lifting.channels()).fit(Observables.parse("delay(count=1, inputs=true)"));
        int states = lifting.channels().state().size();
        List<Feature> inputs = Feature.stateOf(delayed.output()).subList(2 * states, delayed.size());
        return lifting.plus(delayed.then(AffineMap.selecting(Readouts.channelsAfter(delayed), inputs)));
    }
}
