package org.example.plugin;

import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.ArrayList;
import java.util.List;

/** The state, then T₂ … T_degree of each channel in turn, where Tₙ = 2 x Tₙ₋₁ − Tₙ₋₂. Meant for x in [−1, 1]. */
public final class Chebyshev extends DeclaredRecipe implements Observables {
    private static final Parameter<Integer> DEGREE =
            Parameter.of("degree", ValueType.integerBetween(1, 100), 3, "the highest degree");
    private static final Declaration DECLARATION =
            Declaration.of("chebyshev", "the state, then Chebyshev polynomials of each channel", DEGREE);

    private Chebyshev(Arguments arguments) {
        super(arguments);
    }

    @Override
    public Lifting fit(DataProfile data) {
        int degree = arguments().get(DEGREE);
        List<Feature> features = new ArrayList<>(Feature.stateOf(data.channels()));
        for (String channel : data.channels().state()) {
            for (int n = 2; n <= degree; n++) {
                features.add(Feature.computed("T" + n + "(" + channel + ")"));
            }
        }
        return Lifting.of(this, data.channels(), features, (state, lifted) -> {
            System.arraycopy(state, 0, lifted, 0, state.length);
            int next = state.length;
            for (double x : state) {
                double before = 1;
                double last = x;
                for (int n = 2; n <= degree; n++) {
                    lifted[next] = 2 * x * last - before;
                    before = last;
                    last = lifted[next++];
                }
            }
        });
    }

    /** Offers {@code chebyshev}. */
    public static final class Provider extends ObservablesProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Chebyshev::new);
        }
    }
}
