package dev.koopman.regression.autoregression;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import java.util.stream.IntStream;

/**
 * The order of the features that a law on delays acts on: x(k), … x(k − d), then u(k − 1), … u(k − d), then perhaps 1.
 *
 * @param channels the values in x, which are the features of the user's observables
 */
record DelayFeatures(int channels, int delays, int inputs, boolean offset) {
    /** Reads the sizes off a lifting, and refuses one that is in another order. */
    static DelayFeatures of(Lifting lifting, int delays, boolean offset) {
        int inputs = lifting.channels().inputs().size();
        int states = lifting.size() - delays * inputs - (offset ? 1 : 0);
        if (lifting.features().stream().limit(states).anyMatch(Feature.Constant.class::isInstance)) {
            throw new SpecException("shared and increments take no constant among the observables: leave it out, as in"
                    + " polynomial(constant=false), and use offset=true");
        }
        return new DelayFeatures(states / (delays + 1), delays, inputs, offset);
    }

    int states() {
        return channels * (delays + 1);
    }

    int pastInputs() {
        return delays * inputs;
    }

    int size() {
        return states() + pastInputs() + (offset ? 1 : 0);
    }

    /** Returns the indices of one channel's delays, and then of all the columns from the earlier inputs up to an end. */
    int[] ofChannel(int channel, int end) {
        return IntStream.concat(
                        IntStream.rangeClosed(0, delays).map(lag -> lag * channels + channel),
                        IntStream.range(states(), end))
                .toArray();
    }
}
