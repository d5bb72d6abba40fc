package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.lifting.Tile;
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
 * Time-delay coordinates: x(k), x(k − lag), … x(k − count · lag), and optionally u(k − lag), … u(k − count · lag). They
 * recover a state that is only partly measured (Takens, 1981).
 */
public final class Delay extends DeclaredRecipe implements Observables {
    /** Delays of a wide field may pass the limit of other dictionaries, since its fit forms no square matrix. */
    private static final long MAX_FEATURES = 5_000_000;

    private static final Parameter<Integer> COUNT = Parameter.of(
                    "count", ValueType.integerBetween(0, Lifting.MAX_ADDED_FEATURES), 1, "the number of earlier rows")
            .withCandidates(List.of(1, 2, 4, 8, 16, 32));
    private static final Parameter<Integer> LAG =
            Parameter.of("lag", ValueType.integerFrom(1), 1, "the rows from one to the next");
    private static final Parameter<Boolean> INPUTS =
            Parameter.of("inputs", ValueType.bool(), false, "includes as many past inputs");
    private static final Declaration DECLARATION = Declaration.of(
                    "delay", "the state now and at earlier rows", COUNT, LAG, INPUTS)
            .supporting(Capability.COMPLEX);

    private Delay(Arguments arguments) {
        super(arguments);
    }

    /** Returns {@code delay}: the present row and the one before. */
    public static Delay create() {
        return new Delay(DECLARATION.defaults());
    }

    /** Returns {@code delay(count=…)}: the present row and this many earlier ones. */
    public static Delay ofCount(int count) {
        return create().withCount(count);
    }

    /** Returns these observables with this many earlier rows. A model then starts from count · lag + 1 rows. */
    public Delay withCount(int count) {
        return new Delay(arguments().with(COUNT, count));
    }

    /** Returns these observables with this many rows from one delay to the next. */
    public Delay withLag(int lag) {
        return new Delay(arguments().with(LAG, lag));
    }

    /** Returns these observables with or without past inputs. */
    public Delay withInputs(boolean inputs) {
        return new Delay(arguments().with(INPUTS, inputs));
    }

    @Override
    public Lifting fit(DataProfile data) {
        Channels channels = data.channels();
        int count = arguments().get(COUNT);
        int lag = arguments().get(LAG);
        if (arguments().get(INPUTS) && channels.inputs().isEmpty()) {
            throw new DataException(
                    this + " delays the inputs, and the data has none: name them (--input), or leave out inputs=true");
        }
        List<String> inputs = arguments().get(INPUTS) ? channels.inputs() : List.of();
        long size = (count + 1L) * channels.state().size() + (long) count * inputs.size();
        if (size > MAX_FEATURES || (long) count * lag > Lifting.MAX_HISTORY) {
            throw new SpecException(this + " would have " + Wording.count(size, "feature") + " over "
                    + Wording.count((long) count * lag, "earlier row") + ", and the limits are " + MAX_FEATURES
                    + " and " + Lifting.MAX_HISTORY);
        }
        List<Feature.Copy> copies = new ArrayList<>();
        for (int delay = 0; delay <= count; delay++) {
            addCopies(copies, channels.state(), false, delay * lag);
        }
        for (int delay = 1; delay <= count; delay++) {
            addCopies(copies, inputs, true, delay * lag);
        }
        Evaluator evaluator = new Copier(channels, copies);
        return Lifting.of(this, channels, List.copyOf(copies), count * lag, () -> evaluator);
    }

    private static void addCopies(List<Feature.Copy> copies, List<String> names, boolean input, int lag) {
        for (int channel = 0; channel < names.size(); channel++) {
            copies.add(new Feature.Copy(
                    names.get(channel) + (lag == 0 ? "" : "[k-" + lag + "]"), input, channel, lag, 1, Complex.ZERO));
        }
    }

    /** Takes each output from its place in a row and its lag. It keeps no scratch, so threads share it. */
    private static final class Copier implements Evaluator {
        private final int width;
        private final int[] places;
        private final int[] lags;

        Copier(Channels channels, List<Feature.Copy> copies) {
            width = channels.width();
            places = new int[channels.planes() * copies.size()];
            lags = new int[places.length];
            for (int j = 0; j < places.length; j++) {
                Feature.Copy copy = copies.get(j % copies.size());
                int plane = j / copies.size();
                places[j] = copy.channel()
                        + (copy.input()
                                ? channels.stateWidth()
                                        + plane * channels.inputs().size()
                                : plane * channels.state().size());
                lags[j] = copy.lag();
            }
        }

        @Override
        public void lift(double[] window, double[] lifted) {
            for (int j = 0; j < places.length; j++) {
                lifted[j] = window[lags[j] * width + places[j]];
            }
        }

        @Override
        public void liftTile(Tile tile, double[][] lifted) {
            for (int j = 0; j < places.length; j++) {
                tile.copy(places[j], lags[j], lifted[j]);
            }
        }

        @Override
        public void pullBack(double[] window, double[] cotangent, double[] gradient) {
            for (int j = 0; j < places.length; j++) {
                gradient[lags[j] * width + places[j]] += cotangent[j];
            }
        }
    }

    /** Offers {@code delay} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends ObservablesProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, Delay::new);
        }
    }
}
