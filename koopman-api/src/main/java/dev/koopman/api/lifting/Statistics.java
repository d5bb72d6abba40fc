package dev.koopman.api.lifting;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.DataException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.numerics.Rounding;
import dev.koopman.api.saving.SavedPart;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The moments and a bounded random sample of a source's state. Those of two parts of the data merge into those of the
 * whole. Arrays have one value for each double of the state. Weights play no part. Immutable.
 */
public final class Statistics {
    static final int MEAN = 0;
    static final int SQUARES = 1;
    static final int MINIMUM = 2;
    static final int MAXIMUM = 3;

    private final long rows;

    /** A column for each of the mean, the sum of squares about it, the minimum and the maximum. */
    private final Matrix moments;

    /** The sampled rows by rising random priority, which is their last column. */
    private final Matrix sample;

    Statistics(long rows, Matrix moments, Matrix sample) {
        this.rows = rows;
        this.moments = moments;
        this.sample = sample;
    }

    /**
     * Reads a source once.
     *
     * @throws DataException if a value is not finite
     */
    public static Statistics of(DataSource source) {
        return StatisticsPass.run(source);
    }

    /** Returns the number of rows. */
    public long rows() {
        return rows;
    }

    /** Returns the means. */
    public double[] mean() {
        return moments.column(MEAN);
    }

    /** Returns the variances, over n and not n − 1. */
    public double[] variance() {
        return Arrays.stream(moments.column(SQUARES)).map(sum -> sum / rows).toArray();
    }

    /** Returns the least values. */
    public double[] minimum() {
        return moments.column(MINIMUM);
    }

    /** Returns the greatest values. */
    public double[] maximum() {
        return moments.column(MAXIMUM);
    }

    /** Returns whether the double of the state at this index varies by no more than its rounding. */
    public boolean isConstant(int index) {
        return Rounding.isConstant(moments.get(index, MINIMUM), moments.get(index, MAXIMUM));
    }

    /**
     * Returns up to 10,000 rows, fewer if they are very wide, drawn evenly without replacement and in random order. The
     * draw depends on the rows' places alone, so it repeats, whatever the units.
     */
    public Matrix sample() {
        return sample.columnRange(0, moments.rows());
    }

    /** Returns the statistics of both parts together. */
    public Statistics merge(Statistics other) {
        double[][] joined = moments.transpose().toArray();
        for (int place = 0; place < moments.rows(); place++) {
            join(joined, place, rows, other.moments.row(place), other.rows);
        }
        Matrix both = sample.above(other.sample);
        int[] kept = IntStream.range(0, both.rows())
                .boxed()
                .sorted(Comparator.comparingDouble(row -> both.get(row, moments.rows())))
                .limit(sampleSize(moments.rows()))
                .mapToInt(Integer::intValue)
                .toArray();
        return new Statistics(rows + other.rows, Matrix.of(joined).transpose(), both.selectRows(kept));
    }

    /** Returns these statistics as plain values, for another process of this release. A later one may refuse them. */
    public SavedPart save() {
        return SavedPart.builder("statistics", 1)
                .number("rows", (double) rows)
                .array("moments", moments)
                .array("sample", sample)
                .build();
    }

    /** Rebuilds what {@link #save()} gave. */
    public static Statistics restore(SavedPart part) {
        part.require("statistics", 1);
        return new Statistics(part.count("rows"), part.array("moments"), part.array("sample"));
    }

    static int sampleSize(int width) {
        return Math.max(32, Math.min(10_000, (1 << 21) / width));
    }

    /** Folds one column's moments over more rows into {@code moments[kind][place]}, by Chan's pairwise formula. */
    static void join(double[][] moments, int place, long rows, double[] more, long moreRows) {
        if (moreRows > 0) {
            double share = (double) moreRows / (rows + moreRows);
            double gap = more[MEAN] - moments[MEAN][place];
            moments[MEAN][place] += gap * share;
            moments[SQUARES][place] += more[SQUARES] + rows * share * gap * gap;
            moments[MINIMUM][place] = Math.min(moments[MINIMUM][place], more[MINIMUM]);
            moments[MAXIMUM][place] = Math.max(moments[MAXIMUM][place], more[MAXIMUM]);
        }
    }
}
