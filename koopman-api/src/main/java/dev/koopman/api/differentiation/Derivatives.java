package dev.koopman.api.differentiation;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.tiling.PlacedBlock;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The derivatives of a source's episodes, and the checks on both sides of {@link Differentiator#estimate}. */
final class Derivatives implements DataSource {
    private final Differentiator method;
    private final DataSource source;
    private volatile List<Warning> ownWarnings = List.of();

    Derivatives(Differentiator method, DataSource source) {
        requireSuitable(method, source.schema());
        this.method = method;
        this.source = source;
    }

    /** Differentiates rows of an episode, of which so many come before them. */
    static Trajectory of(Differentiator method, Trajectory episode, long firstRow) {
        Schema schema = episode.schema();
        requireSuitable(method, schema);
        if (episode.rows() < leastRows(method)) {
            throw new DataException("episode " + episode.label() + " has " + Wording.count(episode.rows(), "row")
                    + ", but " + need(method));
        }
        Channels channels = schema.channels();
        Matrix table = episode.table();
        Matrix values = table.columnRange(0, channels.stateWidth());
        firstNotFinite(values, episode, firstRow).ifPresent(place -> {
            throw new DataException(place + " cannot be differentiated");
        });
        double[] times = timesOf(episode, firstRow);
        List<Warning> doubts = method.review(values, times);
        Matrix derivatives = method.estimate(values, times);
        if (derivatives.isComplex()
                || derivatives.rows() != values.rows()
                || derivatives.columns() != values.columns()) {
            throw new NumericalException(method.spec() + " is faulty: it must give a real " + values.shape()
                    + " matrix for episode " + episode.label() + ", but gave " + derivatives.shape());
        }
        firstNotFinite(derivatives, episode, firstRow).ifPresent(place -> {
            throw new NumericalException(place + " is what " + method.spec() + " gave as the derivative");
        });
        return Trajectory.of(schema, derivatives.beside(table.columnRange(channels.stateWidth(), table.columns())))
                .withLabel(episode.label())
                .withWarnings(episode.warnings())
                .withWarnings(doubts);
    }

    @Override
    public Schema schema() {
        return source.schema();
    }

    @Override
    public boolean isRereadable() {
        return source.isRereadable();
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(source.warnings().stream(), ownWarnings.stream())
                .distinct()
                .toList();
    }

    @Override
    public void read(Consumer<Block> consumer) {
        Pass pass = new Pass(consumer);
        Stretch.forEach(source, method, pass);
        pass.finish();
    }

    private static void requireSuitable(Differentiator method, Schema schema) {
        Set<Capability> needed = EnumSet.of(Capability.PAIRS, Capability.UNEVEN_TIMES);
        needed.retainAll(schema.needs());
        Registry.current().requireCapabilities(DifferentiatorProvider.class, method, needed);
    }

    private static int leastRows(Differentiator method) {
        return Math.max(2, method.leastRows());
    }

    private static String need(Differentiator method) {
        return method.spec() + " needs at least " + Wording.count(leastRows(method), "row");
    }

    /** Even data goes on an exact grid: its own times may be rounded, or so large that their differences are. */
    private static double[] timesOf(Trajectory episode, long firstRow) {
        double[] times = episode.times();
        if (episode.schema().sampling() != Schema.Sampling.UNEVEN) {
            Arrays.setAll(times, row -> row * episode.schema().timeStep());
        }
        for (int row = 0; row < times.length; row++) {
            if (!Double.isFinite(times[row]) || (row > 0 && times[row] <= times[row - 1])) {
                throw new DataException("episode " + episode.label() + ", row " + (firstRow + row + 1)
                        + " has the time " + Wording.number(times[row]) + ": times must be finite and rise");
            }
        }
        return times;
    }

    private static Optional<String> firstNotFinite(Matrix values, Trajectory episode, long firstRow) {
        for (int column = 0; column < values.columns(); column++) {
            for (int row = 0; row < values.rows(); row++) {
                if (!Double.isFinite(values.get(row, column))) {
                    return Optional.of("episode " + episode.label() + ", row " + (firstRow + row + 1) + ", channel \""
                            + episode.schema().channels().nameAt(column) + "\": " + values.get(row, column));
                }
            }
        }
        return Optional.empty();
    }

    /** One reading of the source. */
    private final class Pass implements Consumer<Stretch> {
        private final Consumer<Block> consumer;
        private final Map<String, Warning> firstOfKind = new LinkedHashMap<>();
        private boolean anyKept;
        private long leftOut;
        private String firstLeftOut = "";

        Pass(Consumer<Block> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void accept(Stretch stretch) {
            Progress.checkInterrupt();
            Trajectory episode = stretch.rows();
            if (episode.rows() >= leastRows(method)) {
                anyKept = true;
                Trajectory derivatives = stretch.derivatives();
                derivatives.warnings().forEach(warning -> firstOfKind.putIfAbsent(warning.code(), warning));
                derivatives.read(block -> consumer.accept(stretch.from() == 0 ? block : PlacedBlock.continuing(block)));
            } else if (leftOut++ == 0) {
                firstLeftOut = "episode " + episode.label() + " has " + Wording.count(episode.rows(), "row");
            }
        }

        void finish() {
            if (leftOut > 0) {
                String reason = firstLeftOut + ", but " + need(method);
                if (!anyKept) {
                    throw new DataException("no episode is long enough: " + reason);
                }
                Warning warning = new Warning(
                        "short-episodes", "left out " + Wording.count(leftOut, "episode") + " as too short: " + reason);
                firstOfKind.put(warning.code(), warning);
            }
            ownWarnings = List.copyOf(firstOfKind.values());
        }
    }
}
