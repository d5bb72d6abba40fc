package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.List;
import java.util.stream.Stream;

/**
 * A lifting of the present, real state that is built from its saved form, whether after a fit or from a file. So it is
 * checked in one place, and a loaded model computes what the fitted one did.
 */
abstract class LearnedLifting implements Lifting {
    private final SavedPart part;
    private final Channels channels;

    LearnedLifting(String kind, int newestVersion, SavedPart part, Channels channels) {
        part.require(kind, newestVersion);
        if (channels.complex()) {
            throw part.damaged("it takes real channels, and these are complex");
        }
        this.part = part;
        this.channels = channels;
    }

    /** Returns an array of finite real numbers, with at least one row and this many columns. */
    static Matrix realArray(SavedPart part, String name, int columns) {
        Matrix array = part.array(name, part.array(name).rows(), columns);
        if (array.rows() == 0 || array.isComplex() || !array.isFinite()) {
            throw part.damaged(name + " must hold finite real numbers");
        }
        return array;
    }

    /** Returns a finite number above zero. */
    static double positive(SavedPart part, String name) {
        double value = part.number(name);
        if (!(value > 0 && Double.isFinite(value))) {
            throw part.damaged(name + " is " + value + ", not a number above 0");
        }
        return value;
    }

    /** Returns a whole number from 1 to a bound. */
    static int counted(SavedPart part, String name, int most) {
        int value = part.integer(name);
        if (value < 1 || value > most) {
            throw part.damaged(name + " is " + value + ", not from 1 to " + most);
        }
        return value;
    }

    /** Returns the state's features, followed by computed ones with these names. */
    static List<Feature> stateAnd(Channels channels, List<String> names) {
        return Stream.concat(Feature.stateOf(channels).stream(), names.stream().map(Feature::computed))
                .toList();
    }

    @Override
    public final Channels channels() {
        return channels;
    }

    @Override
    public final SavedPart save() {
        return part;
    }
}
