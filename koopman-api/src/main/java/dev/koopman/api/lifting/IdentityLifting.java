package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.saving.SavedPart;
import java.util.List;

/** z = x. */
final class IdentityLifting implements Lifting, Evaluator {
    static final String KIND = "identity";

    private final Channels channels;
    private final int width;

    IdentityLifting(Channels channels) {
        this.channels = channels;
        width = channels.stateWidth();
    }

    static Lifting decode(SavedPart part, Channels channels) {
        part.require(KIND, 1);
        return new IdentityLifting(channels);
    }

    @Override
    public Channels channels() {
        return channels;
    }

    @Override
    public List<Feature> features() {
        return Feature.stateOf(channels);
    }

    @Override
    public int size() {
        return channels.state().size();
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

    /** Data in memory is its own lifting, which lets a regressor read it in place. */
    @Override
    public DataSource lift(DataSource data) {
        boolean inMemory = data instanceof Trajectories || data instanceof Trajectory;
        return inMemory && data.schema().channels().equals(channels) ? data : Lifting.super.lift(data);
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
