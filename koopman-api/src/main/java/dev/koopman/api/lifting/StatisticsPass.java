package dev.koopman.api.lifting;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.numerics.Hashing;
import dev.koopman.api.tiling.RowBuffer;
import dev.koopman.api.tiling.Tiler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** One reading of a source for its {@link Statistics}. The sample is the rows whose hashed places are least. */
final class StatisticsPass {
    private final Channels channels;
    private final int width;
    private final int sampleSize;
    private final double[][] moments;

    /** Rows with their priority at the end, the greatest first. */
    private final PriorityQueue<double[]> sample;

    private long rows;
    private long episodes;

    private StatisticsPass(Channels channels) {
        this.channels = channels;
        width = channels.stateWidth();
        sampleSize = Statistics.sampleSize(width);
        moments = new double[4][width];
        Arrays.fill(moments[Statistics.MINIMUM], Double.POSITIVE_INFINITY);
        Arrays.fill(moments[Statistics.MAXIMUM], Double.NEGATIVE_INFINITY);
        sample = new PriorityQueue<>(Comparator.comparingDouble(row -> -row[row.length - 1]));
    }

    static Statistics run(DataSource source) {
        StatisticsPass pass = new StatisticsPass(source.schema().channels());
        Tiler.read(source, 0, RowBuffer.capacityFor(source.schema().columns(), source), buffer -> {
            int from = buffer.runStart(0, 0);
            while (from < buffer.end()) {
                int to = buffer.runEnd(from);
                pass.addMoments(buffer, from, to);
                pass.addToSample(buffer, from, to);
                from = buffer.runStart(to, 0);
            }
            return buffer;
        });
        List<double[]> drawn = new ArrayList<>(pass.sample);
        drawn.sort(Comparator.comparingDouble(row -> row[pass.width]));
        return new Statistics(
                pass.rows,
                Matrix.of(pass.moments).transpose(),
                Matrix.of(drawn.size(), pass.width + 1, (i, j) -> drawn.get(i)[j]));
    }

    private void addMoments(RowBuffer buffer, int from, int to) {
        for (int place = 0; place < width; place++) {
            double[] column = buffer.columns[place];
            double sum = 0;
            double least = column[from];
            double most = column[from];
            for (int i = from; i < to; i++) {
                if (!Double.isFinite(column[i])) {
                    throw new DataException(buffer.place(i) + ": " + channels.nameAt(place) + " is " + column[i]
                            + ", and a fit needs finite values");
                }
                sum += column[i] - column[from]; // About the first value, so that a constant's mean is exact.
                least = Math.min(least, column[i]);
                most = Math.max(most, column[i]);
            }
            double mean = column[from] + sum / (to - from);
            double squares = 0;
            for (int i = from; i < to; i++) {
                squares += (column[i] - mean) * (column[i] - mean);
            }
            Statistics.join(moments, place, rows, new double[] {mean, squares, least, most}, to - from);
        }
        rows += to - from;
    }

    private void addToSample(RowBuffer buffer, int from, int to) {
        episodes += buffer.position[from] == 0 ? 1 : 0;
        long episode = Hashing.combine(buffer.episode[from].hashCode(), episodes);
        for (int i = from; i < to; i++) {
            double priority = (double) (Hashing.combine(episode, buffer.position[i]) >>> 11);
            if (sample.size() < sampleSize || priority < sample.element()[width]) {
                double[] row = sample.size() < sampleSize ? new double[width + 1] : sample.remove();
                for (int place = 0; place < width; place++) {
                    row[place] = buffer.columns[place][i];
                }
                row[width] = priority;
                sample.add(row);
            }
        }
    }
}
