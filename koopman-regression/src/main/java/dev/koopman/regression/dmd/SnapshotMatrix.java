package dev.koopman.regression.dmd;

import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Trajectories;
import dev.koopman.api.data.Trajectory;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.regression.leastsquares.LinearBasis;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The matrix Z with a column for each row of some real episodes. It is never formed: products with it read the episodes
 * in place, a band of features at a time.
 */
public final class SnapshotMatrix {
    /** The multiplications in a band's product: enough to repay a call, and too few for a backend's own threads. */
    private static final long BAND_WORK = 1 << 26;

    /** The most values in a band, whatever its work: 12 MiB. */
    private static final int BAND_VALUES = 3 << 19;

    /** The most bands in memory at once, each with a thread. */
    private static final int MAX_LANES = 4;

    /** The features that are transposed at once, so that the reads and the writes stay within a few cache lines. */
    private static final int STRIPE = 16;

    private final List<Trajectory> episodes;
    private final Execution execution;
    private final int features;
    private final int count;

    /** Work on the band that starts at a feature, with an array to read it into. */
    private interface BandWork {
        Matrix apply(int from, double[] band);
    }

    public SnapshotMatrix(Trajectories data, Execution execution) {
        this.execution = execution;
        episodes = data.episodes();
        features = data.schema().channels().stateWidth();
        count = episodes.stream().mapToInt(Trajectory::rows).sum();
    }

    int count() {
        return count;
    }

    /** Returns the snapshots that have a successor in their episode. */
    int[] firstOfPairs() {
        IntStream.Builder first = IntStream.builder();
        int start = 0;
        for (Trajectory episode : episodes) {
            IntStream.range(start, start + episode.rows() - 1).forEach(first);
            start += episode.rows();
        }
        return first.build().toArray();
    }

    double[] weights() {
        return episodes.stream()
                .flatMapToDouble(episode -> Arrays.stream(episode.weights()))
                .toArray();
    }

    /** Returns Zᵀ Z. */
    public Matrix gram() {
        int width = bandWidth(count);
        Matrix[] sum = {Matrix.zeros(count, count)};
        forEachBand(
                "comparing the snapshots",
                width,
                (from, band) -> {
                    Matrix rows = readRows(from, width, band);
                    return algebraFor(count).multiplyAdjoint(rows, rows);
                },
                (product, from) -> sum[0] = sum[0].plus(product));
        return sum[0];
    }

    /** Returns the basis with the projection (Z P)ᵀ and the vectors Z Q. */
    public LinearBasis basis(Matrix p, Matrix q) {
        int rank = p.columns();
        Matrix both = p.beside(q).transpose();
        int width = bandWidth(2 * rank);
        double[] projection = new double[Math.multiplyExact(rank, features)];
        double[] vectors = new double[projection.length];
        forEachBand(
                "forming the modes",
                width,
                (from, band) -> algebraFor(2 * rank).multiply(both, readColumns(from, width, band)),
                (mixed, from) -> {
                    for (int i = 0; i < Math.min(width, features - from); i++) {
                        mixed.copyColumn(i, 0, rank, projection, (from + i) * rank);
                        for (int j = 0; j < rank; j++) {
                            vectors[j * features + from + i] = mixed.get(rank + j, i);
                        }
                    }
                });
        return new LinearBasis(Matrix.wrap(rank, features, projection), Matrix.wrap(features, rank, vectors));
    }

    /** Returns the backend that suits the product of all the bands with this many vectors. */
    private LinearAlgebra algebraFor(int vectors) {
        return execution.linearAlgebra().forWork(2.0 * features * count * vectors);
    }

    /** Returns the features in a band that is multiplied by this many vectors. */
    private int bandWidth(int vectors) {
        long wanted = Math.max(STRIPE, Math.min(BAND_WORK / vectors, BAND_VALUES) / count);
        long bands = Math.max(1, features / wanted);
        return (int) ((features + bands - 1) / bands);
    }

    /** Works on a few bands at a time, and hands over the results in order, so that the threads do not change them. */
    private void forEachBand(String stage, int width, BandWork work, ObjIntConsumer<Matrix> results) {
        int bands = (features + width - 1) / width;
        double[][] lanes = new double[Math.min(bands, Math.min(MAX_LANES, execution.threads()))][count * width];
        for (int done = 0; done < bands; done += lanes.length) {
            Progress.checkInterrupt();
            execution.progress().update(stage, done, bands);
            List<Matrix> round = IntStream.range(done, Math.min(bands, done + lanes.length))
                    .parallel()
                    .mapToObj(band -> work.apply(band * width, lanes[band % lanes.length]))
                    .toList();
            for (int lane = 0; lane < round.size(); lane++) {
                results.accept(round.get(lane), (done + lane) * width);
            }
        }
    }

    /** Returns a row for each feature of a band, in an array that the next band may overwrite. */
    private Matrix readRows(int from, int width, double[] band) {
        double[] stripe = new double[count * STRIPE];
        for (int done = 0; done < width; done += STRIPE) {
            readColumns(from + done, STRIPE, stripe);
            int length = Math.min(STRIPE, width - done);
            for (int snapshot = 0; snapshot < count; snapshot++) {
                for (int j = 0; j < length; j++) {
                    band[snapshot * width + done + j] = stripe[j * count + snapshot];
                }
            }
        }
        return Matrix.wrap(width, count, band);
    }

    /** Returns a column for each feature of a band, and zeros beyond the last feature. */
    private Matrix readColumns(int from, int width, double[] band) {
        int present = Math.max(0, Math.min(width, features - from));
        int row = 0;
        for (Trajectory episode : episodes) {
            for (int j = 0; j < present; j++) {
                episode.table().copyColumn(from + j, 0, episode.rows(), band, j * count + row);
            }
            row += episode.rows();
        }
        Arrays.fill(band, present * count, band.length, 0);
        return Matrix.wrap(count, width, band);
    }
}
