package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The state, and a lambda of it. No provider offers its spec, so that text never stands for code that it lacks. */
record NamedFunction(String name, ToDoubleFunction<double[]> function) implements Observables {
    @Override
    public Spec spec() {
        return Spec.named("lambda").with("name", new Spec.Text(name));
    }

    @Override
    public Lifting fit(DataProfile data) {
        return new Fitted(this, data.channels(), LearnedLifting.stateAnd(data.channels(), List.of(name)));
    }

    @Override
    public String toString() {
        return spec().toString();
    }

    private record Fitted(NamedFunction recipe, Channels channels, List<Feature> features) implements Lifting {
        @Override
        public Evaluator evaluator() {
            // The function gets a copy of exactly the state, so it can neither read an input nor change the data.
            double[] state = new double[channels.stateWidth()];
            return (window, lifted) -> {
                System.arraycopy(window, 0, state, 0, state.length);
                System.arraycopy(window, 0, lifted, 0, state.length);
                lifted[state.length] = recipe.function.applyAsDouble(state);
            };
        }

        @Override
        public SavedPart save() {
            throw new ModelFileException("the observable \"" + recipe.name
                    + "\" is a Java lambda, and a saved model holds no code: write it as an expression,"
                    + " custom(terms=[...]), or offer it as a plugin");
        }
    }
}
