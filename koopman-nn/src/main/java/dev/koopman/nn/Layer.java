package dev.koopman.nn;

import dev.koopman.api.matrix.Matrix;

/** The map W x + b, with W of outputs × inputs and b one column. */
record Layer(Matrix weights, Matrix bias) {
    /** Returns the layer that takes x where this one takes (x − centres) × factors. */
    Layer after(double[] centres, double[] factors) {
        Matrix scaled = weights.scaleColumns(factors);
        return new Layer(scaled, bias.minus(scaled.times(Matrix.columnOf(centres))));
    }

    /** Returns the layer that gives y × factors + centres where this one gives y. */
    Layer before(double[] centres, double[] factors) {
        return new Layer(weights.scaleRows(factors), bias.scaleRows(factors).plus(Matrix.columnOf(centres)));
    }
}
