package dev.koopman.openblas;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Matrix;
import org.bytedeco.openblas.global.openblas;

/** What the calls into LAPACK have in common: their flags, and the meaning of their status. */
final class Lapack {
    static final int BY_COLUMNS = openblas.LAPACK_COL_MAJOR;
    static final byte NO = 'N';
    static final byte UPPER = 'U';
    static final byte VECTORS = 'V';

    /** The columns that a blocked QR reflects at once. */
    static final int PANEL = 32;

    private Lapack() {}

    /** Returns the order of the multiplications that a factorisation takes. */
    static double work(Matrix a) {
        return (a.isComplex() ? 4.0 : 1.0) * a.rows() * a.columns() * Math.min(a.rows(), a.columns());
    }

    /** Raises the failure that a status stands for, if any, of a task such as "the SVD". */
    static void check(int status, String task) {
        if (status == openblas.LAPACK_WORK_MEMORY_ERROR) {
            throw new DataException("the machine has too little memory for " + task);
        }
        if (status != 0) {
            throw new NumericalException(
                    task + (status > 0 ? " did not converge" : " failed") + " (LAPACK status " + status + ")");
        }
    }
}
