package dev.koopman.observables;

import dev.koopman.api.data.Progress;
import dev.koopman.api.lifting.Statistics;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.spec.ValueType;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.hipparchus.clustering.DoublePoint;
import org.hipparchus.clustering.KMeansPlusPlusClusterer;
import org.hipparchus.random.Well19937c;
import org.hipparchus.util.MathArrays;

/** Where radial functions sit: at given points, or at ones placed in the data. */
sealed interface Centers {
    ValueType<Centers> TYPE = ValueType.of(
            "sample, uniform, kmeans or a list of points, such as [[0, 0], [1, 0.5]]",
            spec -> ValueType.matrix()
                    .read(spec)
                    .<Centers>map(Given::new)
                    .or(() -> ValueType.choice(Rbf.Placement.class).read(spec).map(Placed::new)),
            Centers::spec);

    Spec spec();

    /** A row for each centre. */
    record Given(Matrix points) implements Centers {
        @Override
        public Spec spec() {
            return ValueType.matrix().write(points);
        }
    }

    /** A way to place centres. */
    record Placed(Rbf.Placement placement) implements Centers {
        /** Centres need only cover the data, so k-means stops early, and sees a bounded number of rows for each. */
        private static final int ITERATIONS = 20;

        private static final int ROWS_PER_CENTER = 20;
        private static final int MIN_ROWS = 2000;

        @Override
        public Spec spec() {
            return ValueType.choice(Rbf.Placement.class).write(placement);
        }

        /** Returns a row for each centre: fewer than {@code count} if the sample has too few distinct rows. */
        Matrix place(Statistics data, int count, int seed) {
            return switch (placement) {
                case UNIFORM -> uniform(data.minimum(), data.maximum(), count, seed);
                case SAMPLE -> Matrix.of(distinctRows(data.sample(), count, seed));
                case KMEANS ->
                    means(distinctRows(data.sample(), Math.max(MIN_ROWS, ROWS_PER_CENTER * count), seed), count, seed);
            };
        }

        private static Matrix uniform(double[] low, double[] high, int count, int seed) {
            Well19937c random = new Well19937c(seed);
            return Matrix.of(count, low.length, (center, channel) -> {
                double share = random.nextDouble();
                return (1 - share) * low[channel] + share * high[channel];
            });
        }

        private static double[][] distinctRows(Matrix sample, int most, int seed) {
            List<double[]> rows = Arrays.asList(sample.toArray());
            Collections.shuffle(rows, new Random(seed));
            // A buffer compares its values, where an array does not. Adding 0 makes −0 and 0 hash alike.
            return rows.stream()
                    .map(row -> DoubleBuffer.wrap(
                            Arrays.stream(row).map(value -> value + 0.0).toArray()))
                    .distinct()
                    .limit(most)
                    .map(DoubleBuffer::array)
                    .toArray(double[][]::new);
        }

        private static Matrix means(double[][] rows, int count, int seed) {
            if (rows.length <= count) {
                return Matrix.of(rows);
            }
            KMeansPlusPlusClusterer<DoublePoint> clusterer = new KMeansPlusPlusClusterer<>(
                    count,
                    ITERATIONS,
                    (a, b) -> {
                        Progress.checkInterrupt();
                        return MathArrays.distance(a, b);
                    },
                    new Well19937c(seed));
            return Matrix.of(
                    clusterer.cluster(Arrays.stream(rows).map(DoublePoint::new).toList()).stream()
                            .map(cluster -> cluster.getCenter().getPoint())
                            .toArray(double[][]::new));
        }
    }
}
