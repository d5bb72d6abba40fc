package dev.koopman.control;

import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Evaluator;
import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;

/**
 * A model as s′ = f(s, u) and x = C s + c, where s is all that it carries from one step to the next. A step computes the
 * leading entries of s, and only moves the others along. One thread's. It allocates nothing unless its liftings do.
 */
abstract sealed class PlantStateSpace permits FeatureSpace, WindowSpace {
    /** The length of s. */
    final int size;

    /** The number of leading entries. */
    final int computed;

    final int inputs;

    /** C and c, on the leading entries. */
    final AffineMap readout;

    private final Evaluator reader;

    PlantStateSpace(int size, int inputs, AffineMap readout) {
        this.size = size;
        this.inputs = inputs;
        this.readout = readout;
        computed = readout.channels().stateWidth();
        reader = readout.evaluator();
    }

    /** Writes the s that a window of measured rows gives. */
    abstract void encode(double[] window, double[] state);

    /** Writes the s of a system at rest, given its leading entries and its input. */
    abstract void hold(double[] leading, double[] input, double[] state);

    /** Writes f(s, u). */
    abstract void step(double[] state, double[] input, double[] next);

    /** Writes the derivatives of the leading entries of f, by s and then by u, to a {@link #newJacobian()}. */
    abstract void linearize(double[] state, double[] input, double[][] jacobian);

    /** Writes the entries of f after the leading ones. They are copies of entries of s and u. */
    abstract void shift(double[] state, double[] input, double[] next);

    final double[][] newJacobian() {
        return new double[computed][size + inputs];
    }

    /** Writes the change of f that follows from changes of s and u. */
    final void pushForward(double[][] jacobian, double[] change, double[] inputChange, double[] result) {
        for (int i = 0; i < computed; i++) {
            double[] row = jacobian[i];
            double sum = Vectors.dot(row, change, size);
            for (int j = 0; j < inputs; j++) {
                sum += row[size + j] * inputChange[j];
            }
            result[i] = sum;
        }
        shift(change, inputChange, result);
    }

    /** Returns [∂f/∂s, ∂f/∂u] with all its rows. */
    final Matrix derivatives(double[] state, double[] input) {
        double[][] jacobian = newJacobian();
        linearize(state, input, jacobian);
        double[][] columns = new double[size + inputs][size];
        for (int j = 0; j < columns.length; j++) {
            double[] unit = new double[columns.length];
            unit[j] = 1;
            pushForward(jacobian, unit, Arrays.copyOfRange(unit, size, unit.length), columns[j]);
        }
        return Matrix.of(columns).transpose();
    }

    /** Returns a matrix on the leading entries as one on all of s. */
    final Matrix padded(Matrix onLeading) {
        return onLeading.beside(Matrix.zeros(onLeading.rows(), size - computed));
    }

    /** Writes C s + c. */
    final void read(double[] state, double[] output) {
        reader.lift(state, output);
    }
}
