package dev.koopman.cli.report;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A bounded view of any amount of data: its longest episode as a stream, and short windows spread over all of it. */
final class Excerpts {
    private static final int MOST_STEPS = 500;
    private static final int LEAST_STEPS = 20;
    private static final int MOST_WINDOWS = 100;
    private static final int MOST_VALUES = 4_000_000;
    private static final double MOST_OPERATIONS = 2e9;

    private final DataSource data;
    private final List<Trajectory> windows = new ArrayList<>();
    private long[] lengths = new long[16];
    private int episodes;
    private int longest;

    /** Takes data in the model's layout, with an episode that is longer than the model's start. */
    Excerpts(KoopmanModel model, DataSource data) {
        this.data = data;
        data.read(this::count);
        long size = model.dynamics().size();
        double stepsAllowed = Math.min((double) MOST_VALUES / data.schema().columns(), MOST_OPERATIONS / (size * size));
        long steps = Math.min(Math.max(1, (longestRows() - model.startRows()) / 2), (long)
                Math.max(LEAST_STEPS, Math.min(MOST_STEPS, stepsAllowed / 8)));
        int rows = model.startRows() + (int) steps;
        collect(rows, (int) Math.max(1, Math.min(MOST_WINDOWS, stepsAllowed / rows)));
    }

    /** Returns windows of one length, of which the first starts an episode. */
    List<Trajectory> windows() {
        return windows;
    }

    int episodes() {
        return episodes;
    }

    long longestRows() {
        return lengths[longest];
    }

    DataSource longestEpisode() {
        return new DataSource() {
            @Override
            public Schema schema() {
                return data.schema();
            }

            @Override
            public void read(Consumer<Block> consumer) {
                int[] episode = {-1};
                data.read(block -> {
                    episode[0] += block.startsEpisode() ? 1 : 0;
                    if (episode[0] == longest) {
                        consumer.accept(block);
                    }
                });
            }
        };
    }

    private void count(Block block) {
        if (block.startsEpisode() && ++episodes > lengths.length) {
            lengths = Arrays.copyOf(lengths, 2 * lengths.length);
        }
        lengths[episodes - 1] += block.rows();
        longest = lengths[episodes - 1] > lengths[longest] ? episodes - 1 : longest;
    }

    /** Returns the first rows, counted through all episodes, of evenly spread windows that each lie within one. */
    private long[] starts(int rows, int most) {
        long possible = Arrays.stream(lengths)
                .map(length -> Math.max(0, length - rows + 1))
                .sum();
        long[] starts = new long[(int) Math.min(most, possible)];
        long rowsBefore = 0;
        long possibleBefore = 0;
        int next = 0;
        for (long length : lengths) {
            long here = Math.max(0, length - rows + 1);
            for (; next < starts.length && next * possible / starts.length < possibleBefore + here; next++) {
                starts[next] = rowsBefore + next * possible / starts.length - possibleBefore;
            }
            rowsBefore += length;
            possibleBefore += here;
        }
        return starts;
    }

    private void collect(int rows, int most) {
        long[] starts = starts(rows, most);
        double[][][] held = new double[starts.length][data.schema().columns()][rows];
        long[] before = {0};
        data.read(block -> {
            for (int window = 0; window < starts.length; window++) {
                long from = Math.max(starts[window], before[0]);
                long to = Math.min(starts[window] + rows, before[0] + block.rows());
                if (from < to) {
                    block.copy(
                            (int) (from - before[0]), (int) (to - from), held[window], (int) (from - starts[window]));
                }
            }
            before[0] += block.rows();
        });
        for (double[][] columns : held) {
            windows.add(Trajectory.of(
                    data.schema(), Matrix.of(rows, columns.length, (row, column) -> columns[column][row])));
        }
    }
}
