package dev.koopman.api.model;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import java.util.List;
import java.util.Optional;

/** The eigenvalues of A in a spectrum's order, with vectors scaled to go together. */
interface Eigensystem {
    /** The features' typical sizes, as one column, only make the result more accurate. */
    static Eigensystem of(Dynamics dynamics, Optional<Matrix> featureSizes, LinearAlgebra algebra) {
        return dynamics.autoregression()
                .filter(Autoregression::isShared)
                .<Eigensystem>map(law -> new SharedEigensystem(law, algebra))
                .orElseGet(() -> DenseEigensystem.of(dynamics, featureSizes, algebra));
    }

    List<Complex> values();

    /** Returns the eigenvectors in [from, to) as columns, of unit norm and with their largest entry real and positive. */
    Matrix right(int from, int to);

    /** Returns the rows wⱼ with wⱼ A = λⱼ wⱼ. Where A has an eigenbasis, all of them are the inverse of the columns. */
    Matrix left(int from, int to);
}
