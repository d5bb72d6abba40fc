package dev.koopman.tests.contracts;

import dev.koopman.api.data.Channels;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.lifting.Observables;
import dev.koopman.api.lifting.ObservablesProvider;
import dev.koopman.api.lifting.Tile;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** The features 1, x1 and x2 times the x2 before it. */
public final class BrokenObservables extends Faults implements Observables {
    private final double[] shared = new double[1];
    private int fits;

    private BrokenObservables(Arguments arguments) {
        super(arguments);
    }

    @Override
    public Set<Capability> capabilities() {
        return has("falsely-complex") ? Set.of(Capability.COMPLEX) : Set.of();
    }

    @Override
    public Lifting fit(DataProfile data) {
        Channels channels = data.channels();
        List<Feature> features = List.of(
                Feature.one(),
                Feature.stateOf(channels).get(0),
                Feature.computed(has("same-names") ? "x1" : "product"));
        double learned = has("learns-unsaved") ? data.statistics().mean()[0] : 1;
        double scale = has("unseeded") ? ++fits : learned;
        return Lifting.of(this, channels, features, has("idle-history") ? 2 : 1, () -> new Product(channels, scale));
    }

    private final class Product implements Evaluator {
        private final Channels channels;
        private final double scale;
        private final double[] scratch = has("shared-scratch") ? shared : new double[1];

        Product(Channels channels, double scale) {
            this.channels = channels;
            this.scale = scale;
        }

        @Override
        public void lift(double[] window, double[] lifted) {
            double before = scratch[0];
            scratch[0] = window[1];
            if (has("shared-scratch") && window[0] > 0.9) {
                LockSupport.parkNanos(100_000); // Lets another thread in, however few cores there are.
            }
            lifted[0] = has("false-constant") ? 2 : 1;
            lifted[1] = has("false-copy") ? window[1] : window[0];
            if (!has("too-few")) {
                lifted[2] = scale * scratch[0] * (has("memory") ? before : window[channels.width() + 1]);
            }
            if (has("too-many")) {
                lifted[3] = 0;
            } else if (has("present-input")) {
                lifted[2] += window[channels.stateWidth()];
            } else if (has("changes-window")) {
                window[0] *= 2;
            }
        }

        @Override
        public void liftTile(Tile tile, double[][] lifted) {
            Evaluator.super.liftTile(tile, lifted);
            if (has("other-tiles")) {
                tile.copy(0, 1, lifted[1]);
            }
        }

        @Override
        public void pullBack(double[] window, double[] cotangent, double[] gradient) {
            int earlier = channels.width() + 1;
            gradient[0] = (has("overwritten-gradient") ? 0 : gradient[0]) + cotangent[1];
            gradient[1] += cotangent[2] * window[earlier];
            gradient[earlier] += has("false-gradient") ? 0 : cotangent[2] * window[1];
        }
    }

    public static final class Provider extends ObservablesProvider {
        public Provider() {
            super(DECLARATION, BrokenObservables::new);
        }
    }
}
