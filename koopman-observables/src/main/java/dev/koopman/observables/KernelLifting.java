package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.DecoderProvider;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.saving.SavedPart;
import java.util.List;

/**
 * A kernel k(x, p) against each row p of the array {@code points}, without the state. The text {@code kernel} names
 * it, and its settings are numbers: {@code gaussian} (lengthScale), {@code matern} (lengthScale, nu), {@code polynomial}
 * (lengthScale, offset, degree) or {@code linear}.
 */
final class KernelLifting extends LearnedLifting {
    private static final String KIND = "kernel";

    /** Far above any useful degree, this bounds the work that a damaged file can ask for. */
    private static final int MAX_DEGREE = 100;

    private static final List<Double> SMOOTHNESS = List.of(0.5, 1.5, 2.5);

    private final Points points;
    private final Curve profile;
    private final List<Feature> features;

    private enum Kind {
        GAUSSIAN,
        MATERN,
        POLYNOMIAL,
        LINEAR
    }

    private KernelLifting(SavedPart part, Channels channels) {
        super(KIND, 1, part, channels);
        profile = switch (part.choice("kernel", Kind.class)) {
            case GAUSSIAN -> new Curve.Gaussian(rate(part) / 2);
            case MATERN -> new Curve.Matern(rate(part), order(part));
            case POLYNOMIAL -> new Curve.Power(rate(part), part.number("offset"), counted(part, "degree", MAX_DEGREE));
            case LINEAR -> new Curve.Power(1, 0, 1);
        };
        points = new Points(
                realArray(part, "points", channels.stateWidth()),
                profile instanceof Curve.Power ? Points.Measure.INNER_PRODUCT : Points.Measure.SQUARED_DISTANCE);
        features = Channels.numbered("k", points.count()).stream()
                .map(Feature::computed)
                .toList();
    }

    private static double rate(SavedPart part) {
        return Math.pow(positive(part, "lengthScale"), -2);
    }

    private static int order(SavedPart part) {
        int order = SMOOTHNESS.indexOf(part.number("nu"));
        if (order < 0) {
            throw part.damaged("nu is " + part.number("nu") + ", not one of " + SMOOTHNESS);
        }
        return order;
    }

    @Override
    public List<Feature> features() {
        return features;
    }

    @Override
    public Evaluator evaluator() {
        return new ProfileEvaluator(points, profile, false);
    }

    /** Reads {@code kernel} for the registry. It is public for the service loader, and not for calling. */
    public static final class Decoder extends DecoderProvider {
        /** For the service loader. */
        public Decoder() {
            super(KIND, "a kernel against fixed points", KernelLifting::new);
        }
    }
}
