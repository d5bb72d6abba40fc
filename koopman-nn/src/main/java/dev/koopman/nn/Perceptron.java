package dev.koopman.nn;

import dev.koopman.nn.Nndmd.Activation;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * The shape of one network and its place in the parameter vector. Each layer there is its weights, row by row, and then
 * its bias. The last layer has no activation.
 *
 * @param widths the input, the hidden layers and the output
 */
record Perceptron(List<Integer> widths, Activation activation, int offset) {
    static Perceptron of(int inputs, List<Integer> hidden, int outputs, Activation activation, int offset) {
        List<Integer> widths = new ArrayList<>(hidden);
        widths.add(0, inputs);
        widths.add(outputs);
        return new Perceptron(widths, activation, offset);
    }

    int depth() {
        return widths.size() - 1;
    }

    /** Returns the length of each layer's weights and of its bias, in turn. */
    List<Long> pieces() {
        List<Long> pieces = new ArrayList<>();
        for (int l = 0; l < depth(); l++) {
            pieces.add((long) widths.get(l + 1) * widths.get(l));
            pieces.add((long) widths.get(l + 1));
        }
        return pieces;
    }

    long size() {
        return pieces().stream().mapToLong(Long::longValue).sum();
    }

    /** Draws weights of variance 1 / inputs, which keep the signal's size from layer to layer. */
    void initialise(double[] parameters, Random random) {
        int at = offset;
        for (int l = 0; l < depth(); l++) {
            double bound = Math.sqrt(3.0 / widths.get(l));
            for (int i = 0; i < widths.get(l + 1) * (widths.get(l) + 1); i++) {
                parameters[at++] = random.nextDouble(-bound, bound);
            }
        }
    }

    List<Layer> layers(double[] parameters) {
        List<Layer> layers = new ArrayList<>();
        int at = offset;
        for (int l = 0; l < depth(); l++) {
            int outputs = widths.get(l + 1);
            int inputs = widths.get(l);
            layers.add(new Layer(
                    Architecture.read(parameters, at, outputs, inputs),
                    Architecture.read(parameters, at + outputs * inputs, outputs, 1)));
            at += outputs * (inputs + 1);
        }
        return layers;
    }
}
