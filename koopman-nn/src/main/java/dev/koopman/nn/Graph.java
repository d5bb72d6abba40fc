package dev.koopman.nn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.nn.core.Linear;
import dev.koopman.nn.Nndmd.Activation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The model as tensors: views of one flat tensor in the layout of {@link Architecture#expand}. */
final class Graph {
    private final Architecture shape;
    private final NDList pieces;
    private final int operatorPiece;

    Graph(Architecture shape, NDArray flat) {
        this.shape = shape;
        List<Long> lengths = new ArrayList<>(shape.encoder.pieces());
        lengths.addAll(shape.decoder.pieces());
        operatorPiece = lengths.size();
        lengths.add((long) shape.latent * shape.latent);
        long[] ends = lengths.stream().mapToLong(Long::longValue).toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        pieces = flat.split(ends, 0);
    }

    /** Returns the weighted sums of the squared errors of prediction, linearity and reconstruction. */
    NDArray errors(WindowBatch batch) {
        NDArray encoded = encode(batch.states());
        NDArray predicted = rollOut(head(encoded, batch.windows()), batch);
        return NDArrays.stack(new NDList(
                squares(decode(predicted), batch.states(), batch),
                squares(predicted, encoded, batch),
                squares(decode(encoded), batch.states(), batch)));
    }

    NDArray encode(NDArray states) {
        return apply(shape.encoder, 0, states);
    }

    NDArray decode(NDArray latent) {
        return apply(shape.decoder, 2 * shape.encoder.depth(), latent);
    }

    /** Returns ẑ at every step of every window. Each pass doubles the steps that are done, with a squared power of A. */
    private NDArray rollOut(NDArray starts, WindowBatch batch) {
        NDArray power =
                pieces.get(operatorPiece).reshape(shape.latent, shape.latent).transpose();
        NDArray inputs = batch.inputs();
        NDArray z = inputs == null
                ? starts
                : starts.concat(inputs.matMul(pieces.get(operatorPiece + 1)
                        .reshape(shape.latent, shape.inputs)
                        .transpose()));
        long rows = (batch.steps() + 1L) * batch.windows();
        for (long done = batch.windows(); done < rows; done *= 2) {
            NDArray advanced = head(z, rows - done).matMul(power);
            if (inputs == null) {
                z = z.concat(advanced);
            } else {
                // Row k holds the effect of the start and the inputs in the last `done` rows: a prefix scan.
                NDList parts = z.split(new long[] {done}, 0);
                z = parts.get(0).concat(parts.get(1).add(advanced));
            }
            power = power.matMul(power);
        }
        return z;
    }

    private NDArray apply(Perceptron network, int firstPiece, NDArray input) {
        NDArray x = input;
        for (int l = 0; l < network.depth(); l++) {
            NDArray weights =
                    pieces.get(firstPiece + 2 * l).reshape(network.widths().get(l + 1), -1);
            x = Linear.linear(x, weights, pieces.get(firstPiece + 2 * l + 1)).head();
            x = l + 1 < network.depth() ? activate(network.activation(), x) : x;
        }
        return x;
    }

    private static NDArray activate(Activation activation, NDArray x) {
        return switch (activation) {
            case RELU -> ai.djl.nn.Activation.relu(x);
            case SIGMOID -> ai.djl.nn.Activation.sigmoid(x);
            case TANH -> x.tanh();
            case SWISH -> x.mul(ai.djl.nn.Activation.sigmoid(x));
            case ELU -> ai.djl.nn.Activation.elu(x, 1);
            // DJL's own mish takes exp(x), which overflows.
            case MISH -> x.mul(ai.djl.nn.Activation.softPlus(x).tanh());
            case LINEAR -> x;
        };
    }

    private static NDArray squares(NDArray found, NDArray wanted, WindowBatch batch) {
        return found.sub(wanted).square().mul(batch.weights()).sum();
    }

    private static NDArray head(NDArray array, long rows) {
        return rows >= array.size(0) ? array : array.split(new long[] {rows}, 0).head();
    }
}
