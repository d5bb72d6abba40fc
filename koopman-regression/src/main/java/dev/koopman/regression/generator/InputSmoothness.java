package dev.koopman.regression.generator;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells whether inputs look like samples of smooth signals, from the sums of their squared first and second differences.
 * The second is twice the first for steps or a random walk, three times for white noise, and 4 sin²(π / period) times for a sine.
 */
final class InputSmoothness {
    /** A sine with a period of six rows has this ratio. */
    private static final double MAX_RATIO = 1;

    /** Over fewer rows, a random walk falls below that ratio by chance. */
    private static final int MIN_ROWS = 20;

    private final List<String> names;
    private final double[] first;
    private final double[] second;
    private long rows;

    InputSmoothness(List<String> names) {
        this.names = names;
        first = new double[names.size()];
        second = new double[names.size()];
    }

    /** Takes the inputs of consecutive rows. */
    void add(Matrix u) {
        int count = u.rows() - 2;
        if (count < 1) {
            return;
        }
        Matrix changes = u.rowRange(1, count + 2).minus(u.rowRange(0, count + 1));
        double[] steps = changes.columnNorms();
        double[] bends =
                changes.rowRange(1, count + 1).minus(changes.rowRange(0, count)).columnNorms();
        for (int input = 0; input < first.length; input++) {
            first[input] += steps[input] * steps[input] * count / (count + 1);
            second[input] += bends[input] * bends[input];
        }
        rows += count;
    }

    List<Warning> warnings() {
        List<String> smooth = IntStream.range(0, first.length)
                .filter(input -> rows >= MIN_ROWS && second[input] < MAX_RATIO * first[input])
                .mapToObj(names::get)
                .toList();
        return smooth.isEmpty()
                ? List.of()
                : List.of(new Warning(
                        "smooth-input",
                        "the fit takes inputs as constant over each step, which biases it if they are smooth, as it seems of "
                                + Wording.list(smooth)
                                + ". Give the regressor hold=linear, or hold=constant if they really were held."));
    }
}
