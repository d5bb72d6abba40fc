package dev.koopman.regression.dmd;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.ColumnBands;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.regression.leastsquares.LinearBasis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The matrix Z with a column for each row of some episodes. It is never formed: products with it read a band of features
 * at a time. Only a source that cannot be read so is first copied to memory.
 */
public final class SnapshotMatrix {
    /** With more rows than this allows, a square of the snapshots is no longer small beside the data. */
    private static final int MIN_FEATURES_PER_ROW = 4;

    /** The multiplications in a band's product: enough to repay a call, and too few for a backend's own threads. */
    private static final long BAND_WORK = 1 << 26;

    /** The most values in a band, whatever its work: 12 MiB. */
    private static final int BAND_VALUES = 3 << 19;

    /** The most bands in memory at once, each with a thread. */
    private static final int MAX_LANES = 4;

    private static final int MIN_BAND_WIDTH = 16;

    private final Schema schema;
    private final ColumnBands bands;
    private final Execution execution;
    private final int features;
    private final int count;
    private final boolean complex;

    /** Work on the band that starts at a feature. The band has a row for each feature. */
    private interface BandWork {
        Matrix apply(int from, Matrix band);
    }

    public SnapshotMatrix(DataSource data, Execution execution) {
        this.execution = execution;
        schema = data.schema();
        bands = data.bands().orElseGet(() -> Trajectories.from(data).bands().orElseThrow());
        features = schema.channels().state().size();
        complex = schema.channels().complex();
        count = bands.episodeRows().stream().mapToInt(Integer::intValue).sum();
    }

    /** Returns whether the features are so many, and the rows so few, that a fit should work among the snapshots. */
    static boolean suits(LiftedData data) {
        int features = data.lifting().size();
        return features >= MethodOfSnapshots.MIN_FEATURES
                && data.maxRows().orElse(features) <= features / MIN_FEATURES_PER_ROW;
    }

    int count() {
        return count;
    }

    /** Returns the snapshots that have a successor in their episode. */
    int[] firstOfPairs() {
        IntStream.Builder first = IntStream.builder();
        int start = 0;
        for (int rows : bands.episodeRows()) {
            IntStream.range(start, start + rows - 1).forEach(first);
            start += rows;
        }
        return first.build().toArray();
    }

    double[] weights() {
        double[] weights = new double[count];
        Arrays.fill(weights, 1);
        if (schema.weightColumn() >= 0) {
            bands.copy(schema.weightColumn(), 1, weights);
        }
        return weights;
    }

    /** Returns the same episodes, with their inputs, times and weights, but with these rows as their states. */
    Trajectories withStates(Matrix states) {
        int first = schema.channels().stateWidth();
        double[] rest = new double[count * (schema.columns() - first)];
        bands.copy(first, schema.columns() - first, rest);
        Matrix table = (complex ? states.realPart().beside(states.imagPart()) : states)
                .beside(Matrix.wrap(schema.columns() - first, count, rest).transpose());
        Schema narrow = schema.withChannels(schema.channels().withState(Channels.numbered("z", states.columns())));
        List<Trajectory> episodes = new ArrayList<>();
        int start = 0;
        for (int rows : bands.episodeRows()) {
            episodes.add(Trajectory.of(narrow, table.rowRange(start, start + rows)));
            start += rows;
        }
        return Trajectories.of(episodes);
    }

    /** Returns Zᴴ Z. */
    public Matrix gram() {
        return sum(
                "comparing the snapshots",
                count,
                (from, band) -> algebraFor(count).multiplyAdjoint(band, band));
    }

    /** Returns a square F with Z = Q F, where Q has orthonormal columns. */
    Matrix factor() {
        try (RowReducer reducer = algebraFor(count).reducer(count, complex)) {
            forEachBand("reducing the snapshots", 1, (from, band) -> band, (band, from) -> reducer.add(band));
            return reducer.factor();
        }
    }

    /** Returns P Z. */
    Matrix coordinates(Matrix projection) {
        return sum(
                "refining the modes",
                projection.rows(),
                (from, band) ->
                        algebraFor(projection.rows()).multiply(projection.columnRange(from, from + band.rows()), band));
    }

    /** Returns the basis with the projection (Z P)ᴴ and the vectors Z Q. */
    public LinearBasis basis(Matrix p, Matrix q) {
        int rank = p.columns();
        Matrix both = p.beside(q);
        double[][] projection = new double[complex ? 2 : 1][Math.multiplyExact(rank, features)];
        double[][] vectors = new double[projection.length][projection[0].length];
        forEachBand(
                "forming the modes",
                2 * rank,
                (from, band) -> algebraFor(2 * rank).multiply(band, both),
                (mixed, from) -> {
                    for (int plane = 0; plane < projection.length; plane++) {
                        Matrix part = plane == 0 ? mixed.realPart() : mixed.imagPart();
                        for (int j = 0; j < rank; j++) {
                            part.copyColumn(rank + j, 0, part.rows(), vectors[plane], j * features + from);
                            for (int i = 0; i < part.rows(); i++) {
                                projection[plane][(from + i) * rank + j] =
                                        plane == 0 ? part.get(i, j) : -part.get(i, j);
                            }
                        }
                    }
                });
        return new LinearBasis(
                Matrix.wrap(rank, features, projection[0], complex ? projection[1] : null),
                Matrix.wrap(features, rank, vectors[0], complex ? vectors[1] : null));
    }

    /** Adds up the results of all bands, each of which has so many rows. */
    private Matrix sum(String stage, int rows, BandWork work) {
        Matrix[] sum = {Matrix.zeros(rows, count)};
        forEachBand(stage, rows, work, (product, from) -> sum[0] = sum[0].plus(product));
        return sum[0];
    }

    /** Returns the backend that suits the product of all the bands with this many vectors. */
    private LinearAlgebra algebraFor(int vectors) {
        return execution.linearAlgebra().forWork(2.0 * features * count * vectors);
    }

    /**
     * Works on a few bands at a time, and hands over the results in order, so that the threads do not change them.
     *
     * @param vectors how many each band is multiplied by, which decides its width
     */
    private void forEachBand(String stage, int vectors, BandWork work, ObjIntConsumer<Matrix> results) {
        int width =
                (int) Math.min(features, Math.max(MIN_BAND_WIDTH, Math.min(BAND_WORK / vectors, BAND_VALUES) / count));
        int total = (features + width - 1) / width;
        double[][][] lanes =
                new double[Math.min(total, Math.min(MAX_LANES, execution.threads()))][complex ? 2 : 1][count * width];
        for (int done = 0; done < total; done += lanes.length) {
            Progress.checkInterrupt();
            execution.progress().update(stage, done, total);
            List<Matrix> round = IntStream.range(done, Math.min(total, done + lanes.length))
                    .parallel()
                    .mapToObj(band -> work.apply(
                            band * width,
                            read(band * width, Math.min(width, features - band * width), lanes[band % lanes.length])))
                    .toList();
            for (int lane = 0; lane < round.size(); lane++) {
                results.accept(round.get(lane), (done + lane) * width);
            }
        }
    }

    /** Returns a band in arrays that the next one may overwrite. The last is narrower, and gets its own. */
    private Matrix read(int from, int width, double[][] lane) {
        double[][] planes = lane[0].length == width * count ? lane : new double[lane.length][width * count];
        for (int plane = 0; plane < planes.length; plane++) {
            bands.copy(plane * features + from, width, planes[plane]);
        }
        return Matrix.wrap(width, count, planes[0], complex ? planes[1] : null);
    }
}
