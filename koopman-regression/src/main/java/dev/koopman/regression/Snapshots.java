package dev.koopman.regression;

import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.matrix.Matrix;

/**
 * The blocks of a summary, which stand in for the data with a row for each pair.
 *
 * @param current the features z
 * @param inputs the inputs u, perhaps with no columns
 * @param next all features of z′
 */
record Snapshots(Matrix current, Matrix inputs, Matrix next) {
    static Snapshots of(PairSummary summary) {
        return new Snapshots(summary.current(), summary.inputs(), summary.next());
    }
}
