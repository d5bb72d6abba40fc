package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.features.NamedLifting;
import java.util.List;

/** Finds the {@link Formula} of a lifting: from its features where they say all, and else from its evaluator. */
final class Formulas {
    private Formulas() {}

    static Formula of(Lifting lifting, Formula window) {
        if (lifting.features().stream().noneMatch(Feature.Computed.class::isInstance)) {
            return ofCopies(lifting, window);
        }
        String name = lifting instanceof NamedLifting named
                ? named.name()
                : "the lifting to " + Wording.list(lifting.output().state());
        Formula features = lifting.evaluator()
                .formula(window)
                .orElseThrow(
                        () -> new SpecException(
                                "cannot write " + name
                                        + " as code: its evaluator gives no formula. Use built-in observables, or give it Evaluator.formula"));
        if (features.size() != lifting.size()) {
            throw new SpecException("the formula of " + name + " gives " + Wording.count(features.size(), "value")
                    + " for " + Wording.count(lifting.size(), "feature"));
        }
        return features;
    }

    /** A constant is 0 times the first channel, plus its value. */
    private static Formula ofCopies(Lifting lifting, Formula window) {
        Channels channels = lifting.channels();
        List<Feature> features = lifting.features();
        int[] places = new int[features.size()];
        double[] scales = new double[places.length];
        double[] offsets = new double[places.length];
        for (int j = 0; j < places.length; j++) {
            if (features.get(j) instanceof Feature.Copy copy) {
                places[j] = copy.lag() * channels.width() + (copy.input() ? channels.stateWidth() : 0) + copy.channel();
                scales[j] = copy.scale();
                offsets[j] = copy.offset().real();
            } else {
                offsets[j] = ((Feature.Constant) features.get(j)).value().real();
            }
        }
        return window.select(places).times(scales).plus(offsets);
    }
}
