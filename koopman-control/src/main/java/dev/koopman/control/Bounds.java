package dev.koopman.control;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import java.util.List;
import java.util.stream.IntStream;

/** An interval for each channel. An end may be infinite. Nothing changes the arrays. */
final class Bounds {
    final double[] lower;
    final double[] upper;

    /** Takes an end for each name, or one for all. */
    Bounds(double[] lower, double[] upper, List<String> names, String what) {
        this.lower = Vectors.spread(lower, names, "the lower bound on " + what);
        this.upper = Vectors.spread(upper, names, "the upper bound on " + what);
        for (int i = 0; i < names.size(); i++) {
            double low = this.lower[i];
            double high = this.upper[i];
            if (!(low <= high) || (low == high && Double.isInfinite(low))) {
                throw new SpecException("the bounds on " + what + " leave no value for " + names.get(i) + ": from "
                        + Wording.number(low) + " to " + Wording.number(high));
            }
        }
    }

    static Bounds none(List<String> names) {
        return new Bounds(
                new double[] {Double.NEGATIVE_INFINITY}, new double[] {Double.POSITIVE_INFINITY}, names, "nothing");
    }

    /** Returns the channels that have a finite end. */
    int[] bounded() {
        return IntStream.range(0, lower.length)
                .filter(i -> Double.isFinite(lower[i]) || Double.isFinite(upper[i]))
                .toArray();
    }

    /** Returns the value within a channel's interval that is nearest to this one. */
    double clamp(int channel, double value) {
        return Math.max(lower[channel], Math.min(upper[channel], value));
    }
}
