package dev.koopman.spark;

import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;

/** A plugin's lifting, which fails partway through the first attempt at the second partition. */
public final class Unreliable extends DeclaredRecipe implements Observables {
    static final AtomicInteger FAILURES = new AtomicInteger();

    private Unreliable(Arguments arguments) {
        super(arguments);
    }

    @Override
    public Lifting fit(DataProfile data) {
        List<Feature> features = new ArrayList<>(Feature.stateOf(data.channels()));
        features.add(Feature.computed("sine"));
        AtomicInteger rows = new AtomicInteger();
        return Lifting.of(this, data.channels(), features, (state, lifted) -> {
            TaskContext task = TaskContext.get();
            if (task != null && task.partitionId() == 1 && task.attemptNumber() == 0 && rows.incrementAndGet() > 20) {
                FAILURES.incrementAndGet();
                throw new IllegalStateException("the executor was lost");
            }
            System.arraycopy(state, 0, lifted, 0, state.length);
            lifted[state.length] = Math.sin(3 * state[0]);
        });
    }

    /** Offers {@code unreliable}. */
    public static final class Provider extends ObservablesProvider {
        public Provider() {
            super(Declaration.of("unreliable", "the state and a sine"), Unreliable::new);
        }
    }
}
