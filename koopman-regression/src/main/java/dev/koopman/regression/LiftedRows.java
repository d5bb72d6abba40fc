package dev.koopman.regression;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.matrix.Svd;
import java.util.Arrays;

/**
 * All rows of lifted data, each times the root of its weight, reduced as they stream by. Unlike a summary of pairs it
 * has the last row of each episode, and takes uneven times.
 *
 * @param svd that of the matrix with a column for each row; only its values and left vectors are the data's
 * @param count how many rows there are
 */
record LiftedRows(Svd svd, long count) {
    private static final int TILE_VALUES = 1 << 18;

    static LiftedRows of(LiftedData data) {
        DataSource source = data.source();
        Schema schema = source.schema();
        Execution execution = data.execution();
        int capacity = Math.max(8, Math.min(1024, TILE_VALUES / schema.columns()));
        double[][] tile = new double[schema.columns()][capacity];
        double[][] features = Arrays.copyOf(tile, schema.channels().stateWidth());
        long[] count = {0};
        try (RowReducer reducer = execution
                .linearAlgebra()
                .reducer(data.lifting().size(), schema.channels().complex())) {
            source.read(block -> {
                for (int from = 0; from < block.rows(); from += capacity) {
                    Progress.checkInterrupt();
                    int rows = Math.min(capacity, block.rows() - from);
                    block.copy(from, rows, tile, 0);
                    if (schema.weightColumn() >= 0) {
                        weigh(features, tile[schema.weightColumn()], rows);
                    }
                    reducer.add(features, rows);
                    count[0] += rows;
                    execution.progress().update("finding the subspace", count[0], -1);
                }
            });
            return new LiftedRows(execution.linearAlgebra().svd(reducer.factor().transpose()), count[0]);
        }
    }

    private static void weigh(double[][] features, double[] weights, int rows) {
        for (double[] feature : features) {
            for (int row = 0; row < rows; row++) {
                feature[row] *= Math.sqrt(weights[row]);
            }
        }
    }
}
