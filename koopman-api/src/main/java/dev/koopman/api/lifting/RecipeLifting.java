package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.saving.SavedPart;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A lifting that follows from its recipe and its channels alone, and is saved as the recipe's whole spec. */
record RecipeLifting(
        Observables recipe,
        Channels channels,
        List<Feature> features,
        int history,
        Supplier<Evaluator> evaluators,
        boolean learned)
        implements Lifting {
    static final String KIND = "observables";

    static Lifting decode(SavedPart part, Channels channels) {
        part.require(KIND, 1);
        Lifting lifting = DataProfile.of(channels).fit(Observables.parse(part.text("spec")));
        if (lifting.size() != part.integer("size")) {
            throw part.damaged(part.text("spec") + " gives " + Wording.count(lifting.size(), "feature") + ", but gave "
                    + part.integer("size") + " when it was saved");
        }
        return lifting;
    }

    /** Returns this lifting for a recipe that looked at the data after all. Saving it would lose what it learned. */
    Lifting asLearned() {
        return new RecipeLifting(recipe, channels, features, history, evaluators, true);
    }

    @Override
    public Evaluator evaluator() {
        return evaluators.get();
    }

    @Override
    public SavedPart save() {
        if (learned) {
            throw new ModelFileException(
                    recipe.spec()
                            + " learns from the data, so its spec cannot rebuild it: its lifting needs a save() and a DecoderProvider of its own");
        }
        return SavedPart.builder(KIND, 1)
                .text("spec", withDefaults(recipe.spec()).toString())
                .number("size", size())
                .build();
    }

    @Override
    public String toString() {
        return recipe.spec().toString();
    }

    /** Writes out the defaults, so that a file does not change its meaning when one of them does. */
    private static Spec withDefaults(Spec spec) {
        if (!(spec instanceof Spec.Call call)) {
            return spec;
        }
        return Registry.current()
                .find(ObservablesProvider.class, call.name())
                .map(provider -> withDefaults(call, provider))
                .orElse(call);
    }

    private static Spec.Call withDefaults(Spec.Call call, ObservablesProvider provider) {
        Spec.Call whole = call;
        for (Parameter<?> parameter : provider.declaration().parameters()) {
            Optional<Spec> value = parameter.defaultSpec();
            if (value.isPresent() && !call.arguments().containsKey(parameter.name())) {
                Spec.Call fuller = whole.with(parameter.name(), value.get());
                try {
                    provider.create(fuller);
                    whole = provider.declaration().bind(fuller).spec();
                } catch (SpecException unused) {
                    // A recipe may refuse a parameter that its other settings leave without effect.
                }
            }
        }
        return whole;
    }
}
