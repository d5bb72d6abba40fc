package dev.koopman.observables;

import dev.koopman.api.data.Channels;
import dev.koopman.api.error.Wording;
import dev.koopman.api.lifting.DecoderProvider;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Formula;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.saving.SavedPart;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A trained multilayer perceptron, as an encoder or a read-out. Each of the children {@code layers} gives
 * activation(W x + b) of the one before: it has the kind {@code layer}, the arrays {@code weights} (outputs × inputs)
 * and {@code bias} (outputs × 1), and the text {@code activation}. The text list {@code names} names the outputs.
 */
final class NetworkLifting extends LearnedLifting {
    private static final String KIND = "network";

    private final Layer[] layers;
    private final List<Feature> features;

    private NetworkLifting(SavedPart part, Channels channels) {
        super(KIND, 1, part, channels);
        List<SavedPart> parts = part.children("layers");
        if (parts.isEmpty()) {
            throw part.damaged("it has no layers");
        }
        layers = new Layer[parts.size()];
        int width = channels.stateWidth();
        for (int k = 0; k < layers.length; k++) {
            layers[k] = new Layer(parts.get(k), width);
            width = layers[k].bias.length;
        }
        features = part.textList("names").stream().map(Feature::computed).toList();
        if (features.size() != width) {
            throw part.damaged(
                    "it has " + Wording.count(features.size(), "name") + " for " + Wording.count(width, "output"));
        }
    }

    @Override
    public List<Feature> features() {
        return features;
    }

    @Override
    public Evaluator evaluator() {
        return new Passes();
    }

    private static final class Layer {
        /** Indexed {@code [input][output]}, so that the forward pass adds whole arrays. */
        private final double[][] weights;

        private final double[] bias;
        private final Activation activation;

        Layer(SavedPart part, int inputs) {
            part.require("layer", 1);
            Matrix matrix = realArray(part, "weights", inputs);
            weights = matrix.transpose().toArray();
            bias = realArray(part, "bias", 1).column(0);
            if (bias.length != matrix.rows()) {
                throw part.damaged("a bias of " + bias.length + " does not fit " + matrix.shape() + " weights");
            }
            activation = part.choice("activation", Activation.class);
        }

        void forward(double[] input, double[] sums, double[] output) {
            System.arraycopy(bias, 0, sums, 0, bias.length);
            for (int j = 0; j < weights.length; j++) {
                double[] column = weights[j];
                double value = input[j];
                for (int i = 0; i < column.length; i++) {
                    sums[i] += column[i] * value;
                }
            }
            for (int i = 0; i < bias.length; i++) {
                output[i] = activation.at(sums[i]);
            }
        }

        /** Adds the input's cotangent to {@code gradient}, and overwrites the forward pass's sums. */
        void backward(double[] cotangent, double[] sums, double[] gradient) {
            for (int i = 0; i < bias.length; i++) {
                sums[i] = cotangent[i] * activation.derivative(sums[i]);
            }
            for (int j = 0; j < weights.length; j++) {
                double[] column = weights[j];
                double total = 0;
                for (int i = 0; i < column.length; i++) {
                    total += column[i] * sums[i];
                }
                gradient[j] += total;
            }
        }
    }

    private final class Passes implements Evaluator {
        private final int last = layers.length - 1;
        private final double[][] sums = perLayer();
        private final double[][] outputs = perLayer();

        @Override
        public void lift(double[] window, double[] lifted) {
            for (int k = 0; k <= last; k++) {
                layers[k].forward(k == 0 ? window : outputs[k - 1], sums[k], k == last ? lifted : outputs[k]);
            }
        }

        @Override
        public void pullBack(double[] window, double[] cotangent, double[] gradient) {
            lift(window, outputs[last]);
            // The way back needs only the sums, so each layer's output makes room for its cotangent.
            for (double[] output : outputs) {
                Arrays.fill(output, 0);
            }
            for (int k = last; k >= 0; k--) {
                layers[k].backward(k == last ? cotangent : outputs[k], sums[k], k == 0 ? gradient : outputs[k - 1]);
            }
        }

        @Override
        public Optional<Formula> formula(Formula window) {
            Formula values = window.range(0, channels().stateWidth());
            for (Layer layer : layers) {
                values = layer.activation.formula(
                        values.mappedBy(Matrix.of(layer.weights).transpose()).plus(layer.bias));
            }
            return Optional.of(values);
        }

        private double[][] perLayer() {
            return Arrays.stream(layers)
                    .map(layer -> new double[layer.bias.length])
                    .toArray(double[][]::new);
        }
    }

    /** Reads {@code network} for the registry. It is public for the service loader, and not for calling. */
    public static final class Decoder extends DecoderProvider {
        /** For the service loader. */
        public Decoder() {
            super(KIND, "the weights of a multilayer perceptron", NetworkLifting::new);
        }
    }
}
