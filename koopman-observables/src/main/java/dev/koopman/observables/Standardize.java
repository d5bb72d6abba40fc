package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.ArrayList;
import java.util.List;

/**
 * Each channel less its mean, over its standard deviation (over n). Predictions come back in the user's units. A
 * channel that is constant but for rounding is only divided by its value, so that it stays a constant observable.
 *
 * <p>Taking off the mean moves the origin, so a linear system becomes affine, and its fit needs a constant observable.
 */
public final class Standardize extends DeclaredRecipe implements Observables {
    private static final Parameter<Boolean> CENTER = Parameter.of(
            "center",
            ValueType.bool(),
            true,
            "subtracts the mean, after which a linear system needs a regressor's offset=true");
    private static final Declaration DECLARATION = Declaration.of(
                    "standardize", "each channel less its mean, over its standard deviation", CENTER)
            .supporting(Capability.COMPLEX);

    private Standardize(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code standardize}. */
    public static Standardize create() {
        return new Standardize(DECLARATION.defaults());
    }

    /** Returns these observables with or without the mean taken off. Without, they only rescale, and zero stays zero. */
    public Standardize withCenter(boolean center) {
        return new Standardize(arguments().with(CENTER, center));
    }

    @Override
    public Lifting fit(DataProfile data) {
        Channels channels = data.channels();
        Statistics statistics = data.statistics();
        double[] means = statistics.mean();
        double[] variances = statistics.variance();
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
            boolean constant = deviation == 0
                    || (statistics.isConstant(channel)
                            && (!channels.complex() || statistics.isConstant(count + channel)));
            double size = mean.abs() >= Double.MIN_NORMAL ? mean.abs() : 1;
            double scale = 1 / (constant ? size : deviation);
            Complex offset =
                    arguments().get(CENTER) && !constant ? Complex.ZERO.minus(mean.times(scale)) : Complex.ZERO;
            features.add(new Feature.Copy("scaled(" + name + ")", false, channel, 0, scale, offset));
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
