package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Random Fourier features (Rahimi and Recht, 2007): the state, then cos(ω · x) / √count and sin(ω · x) / √count for
 * each of {@code count} frequencies ω drawn from N(0, 2 gamma I). The inner product of these features at two states a
 * distance r apart approaches exp(−gamma r²). Distances depend on units.
 */
public final class Fourier extends DeclaredRecipe implements Observables {
    private static final Parameter<Integer> COUNT = Parameter.of(
                    "count", ValueType.integerFrom(1), 20, "the number of frequencies; each gives two features")
            .withCandidates(List.of(10, 30, 100));
    private static final Parameter<Double> GAMMA = Parameter.optional(
            "gamma",
            ValueType.positive(),
            "the kernel's rate, per squared unit of the state; from the spacing of the data, if left out");
    private static final Parameter<Integer> SEED =
            Parameter.of("seed", ValueType.integer(), 0, "seeds the frequencies");
    private static final Declaration DECLARATION = Declaration.of(
            "fourier",
            "the state, and random cosines and sines that approximate a Gaussian kernel",
            COUNT,
            GAMMA,
            SEED);

    private Fourier(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code fourier}: 20 frequencies, for a kernel whose width follows the spacing of the data. */
    public static Fourier create() {
        return new Fourier(DECLARATION.defaults());
    }

    /** Returns {@code fourier(count=…)}, which adds twice this many features. */
    public static Fourier ofCount(int count) {
        return create().withCount(count);
    }

    /** Returns these observables with this many frequencies. Each adds two features. */
    public Fourier withCount(int count) {
        return new Fourier(arguments().with(COUNT, count));
    }

    /** Returns these observables for the kernel exp(−gamma r²). They then learn nothing from the data. */
    public Fourier withGamma(double gamma) {
        return new Fourier(arguments().with(GAMMA, gamma));
    }

    /** Returns these observables with other random frequencies. */
    public Fourier withSeed(int seed) {
        return new Fourier(arguments().with(SEED, seed));
    }

    @Override
    public Lifting fit(DataProfile data) {
        Channels channels = data.channels();
        int count = arguments().get(COUNT);
        Lifting.requireWithinLimit(this, channels, 2.0 * count);
        Points.requireRoom(this, channels, count);
        double deviation =
                Math.sqrt(2) * Math.sqrt(arguments().find(GAMMA).orElseGet(() -> gammaFor(data.statistics())));
        Random random = new Random(arguments().get(SEED));
        // Drawn a frequency at a time, so that a larger count keeps the smaller one's frequencies.
        double[] drawn = new double[channels.stateWidth() * count];
        Arrays.setAll(drawn, unused -> deviation * random.nextGaussian());
        return FourierLifting.of(
                channels, Matrix.wrap(channels.stateWidth(), count, drawn).transpose());
    }

    /**
     * The kernel's width follows the spacing of as many rows as there are features. One as wide as the data would make
     * many features of few channels nearly dependent, and their model unstable.
     */
    private double gammaFor(Statistics data) {
        Matrix rows = new Centers.Placed(Rbf.Placement.SAMPLE)
                .place(data, 2 * arguments().get(COUNT), 0);
        return 0.25 / Spread.squared(this, data, rows);
    }

    /** Offers {@code fourier} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ObservablesProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Fourier::new);
        }
    }
}
