package dev.koopman.api.pipeline;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.tiling.Tiler;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One reading of a source, on the calling thread, that gives a summary of each successive piece of its pairs. */
final class PiecewisePass implements AutoCloseable {
    private final Reduction reduction;
    private final Supplier<CensusTaker> takers;
    private CensusTaker census;
    private RowReducer reducer;
    private Lane lane;

    private PiecewisePass(Reduction reduction, Supplier<CensusTaker> takers) {
        this.reduction = reduction;
        this.takers = takers;
        census = takers.get();
        reducer = reduction.newReducer();
        lane = reduction.newLane(reducer);
    }

    /** Each piece has at least so many pairs, and fewer than twice as many, except for the last, which may have none. */
    static void run(
            DataSource source,
            Lifting lifting,
            PairColumns columns,
            long pairs,
            Execution execution,
            Consumer<PairSummary> pieces) {
        Reduction reduction = new Reduction(source, lifting, columns, 1, Forgetting.NONE, execution.linearAlgebra());
        int capacity = (int) Math.min(pairs, reduction.capacity());
        try (PiecewisePass pass =
                new PiecewisePass(reduction, () -> new CensusTaker(source.schema(), lifting.history(), capacity))) {
            Tiler.read(source, lifting.history() + 1, capacity, buffer -> {
                if (pass.census.pairs() >= pairs) {
                    pieces.accept(pass.finishPiece());
                    pass.startPiece();
                }
                long firstPair = pass.census.pairs();
                pass.census.add(buffer);
                pass.lane.add(buffer, firstPair);
                return buffer;
            });
            pieces.accept(pass.finishPiece());
        }
    }

    private PairSummary finishPiece() {
        lane.finish();
        return reduction.summary(List.of(lane), reducer.factor(), census.census());
    }

    private void startPiece() {
        reducer.close();
        census = takers.get();
        reducer = reduction.newReducer();
        lane = reduction.newLane(reducer);
    }

    @Override
    public void close() {
        reducer.close();
    }
}
