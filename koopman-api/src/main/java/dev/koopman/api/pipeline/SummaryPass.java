package dev.koopman.api.pipeline;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.tiling.RowBuffer;
import dev.koopman.api.tiling.Tiler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * One reading of a source for a {@link PairSummary}. The calling thread reads and checks buffers, and deals them to the
 * lanes in turn. The lanes merge in their order, so scheduling has no effect on the result.
 */
final class SummaryPass implements AutoCloseable {
    /** A small fit ends within this many buffers, and never starts a thread. */
    private static final int INLINE_BUFFERS = 8;

    /** Beyond this many columns, a factor for each lane costs too much memory, and the backend's threads do better. */
    private static final int WIDEST_PARALLEL = 1500;

    private final Supplier<PairLane> newLane;
    private final int laneCount;
    private final List<PairLane> lanes = new ArrayList<>();
    private final List<ExecutorService> threads = new ArrayList<>();
    private final Deque<Future<RowBuffer>> underWay = new ArrayDeque<>();
    private long buffers;

    private SummaryPass(Supplier<PairLane> newLane, int laneCount) {
        this.newLane = newLane;
        this.laneCount = laneCount;
        lanes.add(newLane.get());
    }

    static PairSummary run(
            DataSource source, Lifting lifting, PairColumns columns, Forgetting forgetting, Execution execution) {
        Schema schema = source.schema();
        int capacity = RowBuffer.capacityFor(schema.channels().planes() * columns.count(), source);
        CensusTaker census = new CensusTaker(schema, lifting.history(), capacity);
        long total = source.rowCount().orElse(-1);
        try (SummaryPass pass = new SummaryPass(
                () -> new PairLane(lifting, columns, schema, forgetting, execution.linearAlgebra(), capacity),
                columns.count() > WIDEST_PARALLEL ? 1 : execution.threads())) {
            Tiler.read(source, lifting.history() + 1, capacity, buffer -> {
                long firstPair = census.pairs();
                census.add(buffer);
                execution.progress().update("fitting", census.rows(), total);
                return pass.deal(buffer, firstPair);
            });
            PairLane all = pass.merged();
            return new PairSummary(columns, all.factor(), all.weight(), census.census());
        }
    }

    /** Gives a buffer to its lane, and returns one that is free. */
    private RowBuffer deal(RowBuffer buffer, long firstPair) {
        long turn = buffers++ - INLINE_BUFFERS;
        if (laneCount == 1 || turn < 0) {
            lanes.get(0).add(buffer, firstPair);
            return buffer;
        }
        int index = (int) (turn % laneCount);
        if (index == lanes.size()) {
            lanes.add(newLane.get());
        }
        if (index == threads.size()) {
            threads.add(Executors.newSingleThreadExecutor(work -> {
                Thread thread = new Thread(work, "koopman-lane-" + index);
                thread.setDaemon(true);
                return thread;
            }));
        }
        PairLane lane = lanes.get(index);
        underWay.add(threads.get(index).submit(() -> lane.add(buffer, firstPair), buffer));
        return underWay.size() < 4 * laneCount ? buffer.emptyTwin() : awaitOldest();
    }

    private PairLane merged() {
        while (!underWay.isEmpty()) {
            awaitOldest();
        }
        lanes.stream().skip(1).forEach(lanes.get(0)::absorb);
        return lanes.get(0);
    }

    private RowBuffer awaitOldest() {
        try {
            return underWay.remove().get();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the work was interrupted");
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw failed.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failed);
        }
    }

    /** Waits for the lanes even when interrupted: a reducer's native memory must not be freed while it is in use. */
    @Override
    public void close() {
        threads.forEach(ExecutorService::shutdownNow);
        boolean interrupted = Thread.interrupted();
        for (ExecutorService thread : threads) {
            while (!thread.isTerminated()) {
                try {
                    thread.awaitTermination(1, TimeUnit.MINUTES);
                } catch (InterruptedException again) {
                    interrupted = true;
                }
            }
        }
        lanes.forEach(PairLane::close);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
