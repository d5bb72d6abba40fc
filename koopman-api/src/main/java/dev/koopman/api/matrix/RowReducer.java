package dev.koopman.api.matrix;

/**
 * Reduces the rows of a matrix M, however many, to a factor F with FᴴF = MᴴM and no more rows than columns. Since M = Q
 * F for some Q with orthonormal columns, F stands in for M in any least-squares problem or SVD among its columns, as
 * accurately as a QR factorisation of M would. One thread uses a reducer at a time. An interrupt may end an
 * addition after some of its rows; the rows before it are kept.
 */
public interface RowReducer extends AutoCloseable {
    /**
     * Adds rows, and leaves the arrays as they were.
     *
     * @param columns one array for each column; for complex rows, all the real parts and then all the imaginary parts
     * @param rows how many entries of each array to take, from the start
     */
    void add(double[][] columns, int rows);

    /** Adds the rows of a matrix, such as another reducer's factor. A complex matrix needs a complex reducer. */
    void add(Matrix rows);

    /** Returns F for the rows so far: min(rows, columns) × columns, and not necessarily triangular. More may follow. */
    Matrix factor();

    /** Frees the work space. */
    @Override
    void close();
}
