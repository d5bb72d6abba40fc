package dev.koopman.regression.latent;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The step [s′; y′] = W [x; φ] with φ = tanh(V x) and x = [s; u; 1], for a state s, inputs u and outputs y. Its weights are the
 * start of an array: the rows of W, and then those of V. Immutable; callers own the arrays.
 *
 * @param order the length of s
 * @param inputs the length of u
 * @param outputs the length of y
 * @param units the length of φ
 */
record StateNetwork(int order, int inputs, int outputs, int units) {
    /** Returns the length of x. */
    int linear() {
        return order + inputs + 1;
    }

    /** Returns the length of [x; φ], and so of a row of W. */
    int width() {
        return linear() + units;
    }

    /** Returns the index of V's first weight. */
    int firstOfV() {
        return (order + outputs) * width();
    }

    int weights() {
        return firstOfV() + units * linear();
    }

    Matrix w(double[] weights) {
        return Matrix.of(order + outputs, width(), (i, j) -> weights[i * width() + j]);
    }

    Matrix v(double[] weights) {
        return Matrix.of(units, linear(), (i, j) -> weights[firstOfV() + i * linear() + j]);
    }

    /** Returns the weights of W and V, followed by further values. */
    static double[] flatten(Matrix w, Matrix v, Matrix further) {
        return Stream.of(w, v, further)
                .flatMapToDouble(part -> Arrays.stream(part.transpose().toColumnMajor()))
                .toArray();
    }

    /**
     * Takes a step of a sequence.
     *
     * @param features starts with s, and is completed to [x; φ]
     * @param next receives [s′; y′]
     */
    void step(double[] weights, Sequence run, int step, double[] features, double[] next) {
        int linear = linear();
        int width = width();
        for (int i = 0; i < inputs; i++) {
            features[order + i] = run.input(step, i);
        }
        features[linear - 1] = 1;
        for (int h = 0, at = firstOfV(); h < units; h++, at += linear) {
            // Math.exp is an intrinsic and Math.tanh is not, which makes this several times faster.
            features[linear + h] = 1 - 2 / (Math.exp(2 * dot(weights, at, features, linear)) + 1);
        }
        for (int i = 0; i < order + outputs; i++) {
            next[i] = dot(weights, i * width, features, width);
        }
    }

    private static double dot(double[] weights, int at, double[] features, int count) {
        double sum = 0;
        for (int j = 0; j < count; j++) {
            sum += weights[at + j] * features[j];
        }
        return sum;
    }
}
