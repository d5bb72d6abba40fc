package dev.koopman.api.analysis;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.tiling.RowBuffer;
import dev.koopman.api.tiling.Tiler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** One bounded reading of a source: its range, and a reservoir sample of stretches of consecutive finite rows. */
final class Sampler {
    private static final long MOST_VALUES_READ = 1 << 24;
    private static final long MOST_VALUES_HELD = 1 << 21;
    private static final int LEAST_PAIRS = 2000;
    private static final int PAIRS_PER_FEATURE = 3;

    private final Schema schema;
    private final int startRows;
    private final int columns;
    private final int longest;
    private final long capacity;
    private final double[] least;
    private final double[] greatest;
    private final List<Trajectory> reservoir = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(0);

    /** The stretch that is being filled, row after row. */
    private final double[] stretch;

    private int filled;
    private long offered;
    private long rows;

    /** Ends the reading early: a source has no other way to be stopped. */
    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private Sampler(Schema schema, int startRows, int features) {
        this.schema = schema;
        this.startRows = startRows;
        columns = schema.columns();
        // Longer stretches spend less on lifting history, and shorter ones cover the data better.
        int pairs = (startRows + 3) / 4;
        longest = startRows + pairs;
        long wanted = Math.max(LEAST_PAIRS, (long) PAIRS_PER_FEATURE * features) / pairs;
        capacity = Math.max(1, Math.min(wanted, MOST_VALUES_HELD / longest / columns));
        stretch = new double[Math.multiplyExact(longest, columns)];
        least = new double[schema.channels().width()];
        greatest = new double[least.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
    }

    static Sampler read(DataSource data, int startRows, int features) {
        Sampler sampler = new Sampler(data.schema(), startRows, features);
        try {
            Tiler.read(data, 1, RowBuffer.capacityFor(sampler.columns, data), sampler::add);
        } catch (Enough enough) {
            // What has been read stands for the rest.
        }
        sampler.offer();
        return sampler;
    }

    Optional<Trajectories> sample() {
        return reservoir.isEmpty() ? Optional.empty() : Optional.of(Trajectories.of(reservoir));
    }

    Matrix range() {
        return Matrix.columnOf(least).beside(Matrix.columnOf(greatest));
    }

    private RowBuffer add(RowBuffer buffer) {
        for (int row = buffer.carried; row < buffer.end(); row++) {
            widenRange(buffer, row);
            if (buffer.position[row] <= 0) {
                endStretch();
            }
            if (!copyFinite(buffer, row)) {
                endStretch();
            } else if (++filled == longest) {
                offer();
                System.arraycopy(stretch, (longest - startRows) * columns, stretch, 0, startRows * columns);
                filled = startRows;
            }
        }
        rows += buffer.end() - buffer.carried;
        if (rows * columns >= MOST_VALUES_READ) {
            throw new Enough();
        }
        return buffer;
    }

    private boolean copyFinite(RowBuffer buffer, int row) {
        boolean finite = true;
        for (int column = 0; column < columns; column++) {
            stretch[filled * columns + column] = buffer.columns[column][row];
            finite &= Double.isFinite(buffer.columns[column][row]);
        }
        return finite;
    }

    /** An input counts once a row follows it: an episode's last has no effect, and is often only padding. */
    private void widenRange(RowBuffer buffer, int row) {
        int states = schema.channels().stateWidth();
        for (int column = 0; column < (buffer.position[row] > 0 ? least.length : states); column++) {
            double value = buffer.columns[column][column < states ? row : row - 1];
            if (Double.isFinite(value)) {
                least[column] = Math.min(least[column], value);
                greatest[column] = Math.max(greatest[column], value);
            }
        }
    }

    private void endStretch() {
        offer();
        filled = 0;
    }

    private void offer() {
        if (filled <= startRows) {
            return;
        }
        offered++;
        if (offered <= capacity) {
            reservoir.add(copy());
            return;
        }
        long place = random.nextLong(offered);
        if (place < capacity) {
            reservoir.set((int) place, copy());
        }
    }

    private Trajectory copy() {
        return Trajectory.of(schema, Matrix.of(filled, columns, (row, column) -> stretch[row * columns + column]));
    }
}
