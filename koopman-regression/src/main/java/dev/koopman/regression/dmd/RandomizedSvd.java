package dev.koopman.regression.dmd;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.SplittableRandom;

/** Leading singular triplets from a random sketch, refined by subspace iteration (Halko, Martinsson and Tropp, 2011). */
final class RandomizedSvd {
    // Their paper finds ten spare vectors and two power steps enough, even where singular values fall slowly.
    private static final int OVERSAMPLING = 10;
    private static final int POWER_STEPS = 2;

    private RandomizedSvd() {}

    /**
     * Returns at least this many triplets, where there are as many, of the transpose of {@code samples}. The sketch
     * mixes features and not samples, so the result is the same for the data and for any summary of it.
     */
    static Svd ofTranspose(Matrix samples, int rank, long seed, LinearAlgebra algebra) {
        int width = (int) Math.min((long) rank + OVERSAMPLING, Math.min(samples.rows(), samples.columns()));
        SplittableRandom random = new SplittableRandom(seed);
        Matrix sketch = Matrix.of(samples.columns(), width, (i, j) -> random.nextDouble(-1, 1));
        Matrix range = algebra.qr(algebra.multiply(samples, sketch)).q();
        for (int step = 0; step < POWER_STEPS; step++) {
            Progress.checkInterrupt();
            sketch = algebra.qr(algebra.multiplyAdjoint(samples, range)).q();
            range = algebra.qr(algebra.multiply(samples, sketch)).q();
        }
        Svd small = algebra.svd(algebra.multiplyAdjoint(range, samples).transpose());
        return new Svd(small.u(), small.values(), algebra.multiply(range.conjugate(), small.v()));
    }
}
