package dev.koopman.api.pipeline;

import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Svd;
import java.util.Arrays;

/**
 * The directions that the columns of a matrix X span, whatever their units.
 *
 * @param basis an orthonormal U
 * @param whitening the W for which X W = U. It restates other rows of the same columns in the units of X's own spread
 */
record ColumnSpace(Matrix basis, Matrix whitening) {
    /** Dividing by a singular value below this share of the largest would leave under six digits. */
    private static final double NEGLIGIBLE = 1e-10;

    static ColumnSpace of(Matrix x, LinearAlgebra algebra) {
        double[] scales = Arrays.stream(x.columnNorms())
                .map(norm -> norm >= Double.MIN_NORMAL ? 1 / norm : 0)
                .toArray();
        Svd whole = algebra.svd(x.scaleColumns(scales));
        Svd svd = whole.truncate(whole.rank(NEGLIGIBLE));
        double[] inverses = Arrays.stream(svd.values()).map(value -> 1 / value).toArray();
        return new ColumnSpace(svd.u(), svd.v().scaleRows(scales).scaleColumns(inverses));
    }

    int rank() {
        return basis.columns();
    }
}
