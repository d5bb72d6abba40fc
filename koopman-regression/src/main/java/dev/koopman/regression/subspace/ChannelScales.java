package dev.koopman.regression.subspace;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.Wording;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The means and standard deviations that make a fit with a hidden state independent of the channels' units. Immutable. */
public final class ChannelScales {
    /** A channel whose deviation is below this share of its mean varies by rounding alone. */
    private static final double ROUNDING = 64 * Math.ulp(1.0);

    private final double[] means;
    private final double[] deviations;

    /** Takes each channel's mean and standard deviation. */
    public ChannelScales(double[] means, double[] deviations) {
        this.means = means.clone();
        this.deviations = IntStream.range(0, means.length)
                .mapToDouble(i -> deviations[i] > ROUNDING * Math.abs(means[i]) ? deviations[i] : 0)
                .toArray();
    }

    /** Returns the number of channels. */
    public int count() {
        return means.length;
    }

    /** Returns a channel's mean. */
    public double mean(int channel) {
        return means[channel];
    }

    /** Returns a channel's standard deviation, which is 0 if it is constant. */
    public double deviation(int channel) {
        return deviations[channel];
    }

    /** Returns the factor that standardises a channel. A constant one becomes 0. */
    public double factor(int channel) {
        return deviations[channel] > 0 ? 1 / deviations[channel] : 0;
    }

    /**
     * Refuses data in which no output varies, or in which there are inputs and none varies.
     *
     * @throws DataException that names them
     */
    public static void requireVariation(ChannelScales outputs, ChannelScales inputs, Channels names) {
        if (inputs.count() > 0 && !inputs.varies()) {
            throw new DataException(
                    "the input " + Wording.list(names.inputs()) + " never varies, so its effect cannot be found:"
                            + " record a run in which it changes, or fit the outputs alone, with --state and without --input");
        }
        if (!outputs.varies()) {
            throw new DataException(
                    "the state " + Wording.list(names.state()) + " never varies, so there are no dynamics to find");
        }
    }

    private boolean varies() {
        return Arrays.stream(deviations).anyMatch(deviation -> deviation > 0);
    }
}
