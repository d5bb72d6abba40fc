package dev.koopman.regression.subspace;

import dev.koopman.api.matrix.Matrix;

/**
 * The block Hankel matrix of a system's outputs y and inputs u, with a row for each window of consecutive times, as a small
 * factor that stands in for it. Times count from the oldest, and blocks of several times are ordered by time and then by channel.
 *
 * @param outputs the columns of y, for every time of the window
 * @param inputs the columns of u, for the same times
 * @param ones the column of the constant 1, which has the norm 1: products of columns are means over the windows
 * @param length the times in a window, half of which are its past
 * @param windows how many there are
 */
public record HankelFactor(Matrix outputs, Matrix inputs, Matrix ones, int length, long windows) {
    int outputCount() {
        return outputs.columns() / length;
    }

    int inputCount() {
        return inputs.columns() / length;
    }

    int past() {
        return length / 2;
    }

    /** Returns the outputs of the times in [from, to). */
    Matrix outputs(int from, int to) {
        return outputs.columnRange(from * outputCount(), to * outputCount());
    }

    /** Returns the inputs of the times in [from, to). */
    Matrix inputs(int from, int to) {
        return inputs.columnRange(from * inputCount(), to * inputCount());
    }

    /** Returns columns less their means. */
    Matrix centred(Matrix columns) {
        return columns.minus(ones.times(ones.transpose().times(columns)));
    }
}
