package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.DecoderProvider;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.List;

/** The state, and a radial function of its distance from each centre. */
final class RbfLifting extends LearnedLifting {
    /** Far above any useful power, this bounds the work that a damaged file can ask for. */
    static final int MAX_POWER = 20;

    private static final String KIND = "rbf";

    private final Points centers;
    private final Curve profile;
    private final List<Feature> features;

    private RbfLifting(SavedPart part, Channels channels) {
        super(KIND, 1, part, channels);
        centers = new Points(realArray(part, "centers", channels.stateWidth()), Points.Measure.SQUARED_DISTANCE);
        profile = switch (part.choice("kind", Rbf.Kind.class)) {
            case GAUSSIAN -> new Curve.Gaussian(squaredShape(part));
            case INVERSE_QUADRATIC -> new Curve.Inverse(squaredShape(part), false);
            case INVERSE_MULTIQUADRIC -> new Curve.Inverse(squaredShape(part), true);
            case THIN_PLATE -> new Curve.Polyharmonic(2);
            case POLYHARMONIC -> new Curve.Polyharmonic(counted(part, "power", MAX_POWER));
        };
        features = stateAnd(channels, Channels.numbered(part.text("kind") + "_", centers.count()));
    }

    /** Takes a row for each centre. A kind has a shape, a power or neither, and the rest is not kept. */
    static Lifting of(Channels channels, Rbf.Kind kind, Matrix centers, double shape, int power) {
        SavedPart.Builder part = SavedPart.builder(KIND, 1).choice("kind", kind).array("centers", centers);
        if (kind.hasShape()) {
            part.number("shape", shape);
        } else if (kind == Rbf.Kind.POLYHARMONIC) {
            part.number("power", power);
        }
        return new RbfLifting(part.build(), channels);
    }

    private static double squaredShape(SavedPart part) {
        return Math.pow(positive(part, "shape"), 2);
    }

    @Override
    public List<Feature> features() {
        return features;
    }

    @Override
    public Evaluator evaluator() {
        return new ProfileEvaluator(centers, profile, true);
    }

    /** Reads {@code rbf} for the registry. It is public for the service loader, and not for calling. */
    public static final class Decoder extends DecoderProvider {
        /** For the service loader. */
        public Decoder() {
            super(KIND, "radial functions and their centres", RbfLifting::new);
        }
    }
}
