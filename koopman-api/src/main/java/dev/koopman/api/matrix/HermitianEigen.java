package dev.koopman.api.matrix;

/** The leading eigenpairs of a symmetric or Hermitian matrix. */
public final class HermitianEigen {
    private final double[] values;
    private final Matrix vectors;

    /** Takes the eigenvalues in falling order, and their orthonormal eigenvectors as columns. */
    public HermitianEigen(double[] values, Matrix vectors) {
        this.values = values.clone();
        this.vectors = vectors;
    }

    /** Returns the eigenvalues in falling order. */
    public double[] values() {
        return values.clone();
    }

    /** Returns the orthonormal eigenvectors, as columns. */
    public Matrix vectors() {
        return vectors;
    }
}
