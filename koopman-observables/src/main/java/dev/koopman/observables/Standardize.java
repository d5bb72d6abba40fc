package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import java.util.ArrayList;
import java.util.List;

/**
 * Each channel less its mean, over its standard deviation (over n). Predictions come back in the user's units. A
 * constant channel is only divided by its value, so that it stays a constant observable.
 */
public final class Standardize extends DeclaredRecipe implements Observables {
    private static final Declaration DECLARATION = Declaration.of(
                    "standardize", "each channel less its mean, over its standard deviation")
            .supporting(Capability.COMPLEX);

    private Standardize(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code standardize}. */
    public static Standardize create() {
        return new Standardize(DECLARATION.defaults());
    }

    @Override
    public Lifting fit(DataProfile data) {
        Channels channels = data.channels();
        double[] means = data.statistics().mean();
        double[] variances = data.statistics().variance();
        int count = channels.state().size();
        List<Feature> features = new ArrayList<>();
        for (int channel = 0; channel < count; channel++) {
            String name = channels.state().get(channel);
            Complex mean = new Complex(means[channel], channels.complex() ? means[count + channel] : 0);
            double deviation = Math.sqrt(variances[channel] + (channels.complex() ? variances[count + channel] : 0));
            if (!Double.isFinite(deviation)) {
                throw new NumericalException(
                        "standardize: the variance of " + name + " overflows; give it in larger units");
            }
            features.add(
                    deviation > 0
                            ? new Feature.Copy(
                                    "scaled(" + name + ")",
                                    false,
                                    channel,
                                    0,
                                    1 / deviation,
                                    Complex.ZERO.minus(mean.times(1 / deviation)))
                            : new Feature.Copy(
                                    "scaled(" + name + ")",
                                    false,
                                    channel,
                                    0,
                                    mean.abs() >= Double.MIN_NORMAL ? 1 / mean.abs() : 1,
                                    Complex.ZERO));
        }
        return AffineMap.selecting(channels, features);
    }

    /** Offers {@code standardize} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ObservablesProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Standardize::new);
        }
    }
}
