package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.saving.SavedPart;
import java.util.List;

/** z = x. */
final class IdentityLifting implements Lifting, Evaluator {
    static final String KIND = "identity";

    private final Channels channels;
    private final List<Feature> features;
    private final int width;

    IdentityLifting(Channels channels) {
        this.channels = channels;
        features = Feature.stateOf(channels);
        width = channels.stateWidth();
    }

    @Override
    public Channels channels() {
        return channels;
    }

    @Override
    public List<Feature> features() {
        return features;
    }

    @Override
    public Channels output() {
        return channels;
    }

    @Override
    public Evaluator evaluator() {
        return this;
    }

    @Override
    public SavedPart save() {
        return SavedPart.builder(KIND, 1).build();
    }

    @Override
    public void lift(double[] window, double[] lifted) {
        System.arraycopy(window, 0, lifted, 0, width);
    }

    @Override
    public void liftTile(Tile tile, double[][] lifted) {
        for (int place = 0; place < width; place++) {
            tile.copy(place, 0, lifted[place]);
        }
    }

    @Override
    public void pullBack(double[] window, double[] cotangent, double[] gradient) {
        for (int place = 0; place < width; place++) {
            gradient[place] += cotangent[place];
        }
    }
}
