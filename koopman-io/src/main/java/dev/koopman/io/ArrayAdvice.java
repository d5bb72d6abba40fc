package dev.koopman.io;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.RawArray;
import dev.koopman.io.array.ArrayFacts;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Signs that an array which is read as a table has its time along another axis. */
final class ArrayAdvice {
    /** Among fewer episodes, neighbours are often alike by chance. */
    private static final int MIN_FRAMES = 8;

    private static final int MAX_FRAMES = 64;
    private static final int MAX_VALUES = 1000;

    /**
     * The mean square of the change from one episode to the next, over their variance. It is 2 for independent episodes,
     * and 0.8 for a wave with seven frames in a period.
     */
    private static final double MAX_CHANGE = 0.8;

    private ArrayAdvice() {}

    static Optional<Warning> onFrames(RawArray array) {
        List<Long> shape = array.shape();
        if (shape.size() != 3 || shape.get(0) < MIN_FRAMES || shape.get(2) == 1) {
            return Optional.empty();
        }
        long[] strides = ArrayFacts.strides(array);
        long values = shape.get(1) * shape.get(2);
        double change = 0;
        double variance = 0;
        for (long value = 0; value < values; value += 1 + values / MAX_VALUES) {
            long start = value / shape.get(2) * strides[1] + value % shape.get(2) * strides[2];
            double[] series = LongStream.range(0, Math.min(MAX_FRAMES, shape.get(0)))
                    .mapToDouble(frame -> array.real(start + frame * strides[0]))
                    .toArray();
            double mean = Arrays.stream(series).sum() / series.length;
            for (int k = 1; k < series.length && Double.isFinite(mean); k++) {
                change += Math.pow(series[k] - series[k - 1], 2);
                variance += Math.pow(series[k] - mean, 2);
            }
        }
        return change < MAX_CHANGE * variance
                ? Optional.of(
                        new Warning(
                                "episodes-like-frames",
                                ArrayFacts.describe(array) + " was read as " + Wording.count(shape.get(0), "episode")
                                        + ", but each resembles the last, as frames do. If the first axis is time, say --field"))
                : Optional.empty();
    }

    /** Takes an array whose times were not found. Of several rising vectors, that along the last axis is named. */
    static Optional<Warning> onTimes(RawArray array, List<RawArray> all) {
        List<Long> shape = array.shape();
        if (ArrayFacts.isVector(array) || shape.size() < 2) {
            return Optional.empty();
        }
        long rows = shape.get(shape.size() - 2);
        return Stream.of(shape.get(shape.size() - 1), shape.get(0))
                .filter(length -> length != rows && length > 2)
                .flatMap(length -> all.stream()
                        .filter(vector -> ArrayFacts.size(vector) == (double) length
                                && ArrayFacts.group(vector).equals(ArrayFacts.group(array))
                                && ArrayFacts.rises(vector)))
                .findFirst()
                .map(vector -> new Warning(
                        "other-time-axis",
                        "time was taken to run along the " + Wording.count(rows, "row") + " of "
                                + ArrayFacts.describe(array) + ", but " + ArrayFacts.describe(vector)
                                + " rises along another axis. If that is the time, say --time "
                                + ArrayFacts.shortName(vector)));
    }
}
