package dev.koopman.regression.latent;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Consecutive standardised rows of one episode, as the steps of a free run. A view of arrays that nobody changes. */
final class Sequence {
    private final double[][] outputs;
    private final double[][] inputs;
    private final double[] rootWeights;
    private final int from;
    private final int steps;

    /** Takes columns of one length: the values of each output and input, and the root of the weight of the step from each row. */
    Sequence(double[][] outputs, double[][] inputs, double[] rootWeights) {
        this(outputs, inputs, rootWeights, 0, rootWeights.length - 1);
    }

    private Sequence(double[][] outputs, double[][] inputs, double[] rootWeights, int from, int steps) {
        this.outputs = outputs;
        this.inputs = inputs;
        this.rootWeights = rootWeights;
        this.from = from;
        this.steps = steps;
    }

    /** Returns the number of steps, which is one less than that of the rows. */
    int steps() {
        return steps;
    }

    double output(int row, int channel) {
        return outputs[channel][from + row];
    }

    /** Returns an input that drives the step from a row. */
    double input(int row, int channel) {
        return inputs[channel][from + row];
    }

    double rootWeight(int step) {
        return rootWeights[from + step];
    }

    /** Returns this many steps from a row on. */
    Sequence range(int row, int count) {
        return new Sequence(outputs, inputs, rootWeights, from + row, count);
    }

    /** Returns it with its inputs this many times as far from their means. */
    Sequence amplified(double factor) {
        return new Sequence(
                outputs,
                Arrays.stream(inputs)
                        .map(column -> Arrays.stream(column)
                                .map(value -> factor * value)
                                .toArray())
                        .toArray(double[][]::new),
                rootWeights,
                from,
                steps);
    }

    /** Returns it cut into the fewest pieces of nearly one length that have at most so many steps. */
    Stream<Sequence> pieces(int maxSteps) {
        int count = (steps - 1) / maxSteps + 1;
        return IntStream.range(0, count).mapToObj(i -> {
            int first = (int) ((long) steps * i / count);
            return range(first, (int) ((long) steps * (i + 1) / count) - first);
        });
    }

    /** Returns the outputs of a row and of some before it, newest first, then the inputs of those before it, and a 1. */
    double[] window(int row, int delays) {
        double[] window = new double[(delays + 1) * outputs.length + delays * inputs.length + 1];
        int at = 0;
        for (int lag = 0; lag <= delays; lag++) {
            for (double[] column : outputs) {
                window[at++] = column[from + row - lag];
            }
        }
        for (int lag = 1; lag <= delays; lag++) {
            for (double[] column : inputs) {
                window[at++] = column[from + row - lag];
            }
        }
        window[at] = 1;
        return window;
    }

    /** Returns the least root weight of the steps in [first, end). */
    double leastRootWeight(int first, int end) {
        return Arrays.stream(rootWeights, from + first, from + end).min().orElse(0);
    }
}
