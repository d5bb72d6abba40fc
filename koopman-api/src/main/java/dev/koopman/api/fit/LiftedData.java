package dev.koopman.api.fit;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.lifting.DataProfile;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.pipeline.RegressorInput;
import java.util.OptionalLong;

/** The data as a regressor sees it: lifted, checked, and as often as it likes. The pipeline implements it. */
public interface LiftedData extends FitContext {
    /** Returns rows as they are, for a regressor that fits again in coordinates of its own. */
    static LiftedData of(Trajectories rows, Execution execution) {
        return RegressorInput.of(rows, execution);
    }

    /** Returns the lifted episodes, which can be read again. Each has lost the lifting's history, so some have one row. */
    DataSource source();

    /**
     * Returns the number of lifted rows, where they are within reach and it is known without reading them. On a cluster
     * and in an accumulator there are only summaries, and {@link #source()} raises {@link SpecException}.
     */
    OptionalLong rowCount();

    /** Returns a number that the lifted rows do not exceed, where it is known as {@link #rowCount()} is. */
    default OptionalLong maxRows() {
        return rowCount();
    }

    /** Returns the moments and a sample of the features. */
    DataProfile profile();

    /** Reads the data once for a summary of its pairs of rows. */
    PairSummary summarize(PairColumns columns);

    /** Reads the data once for a summary of its single rows. */
    RowSummary summarizeRows();

    /** Returns the same data after a further lifting of its features. */
    LiftedData through(Lifting further);
}
