package dev.koopman.openblas;

import static dev.koopman.openblas.Lapack.BY_COLUMNS;

import dev.koopman.api.error.NumericalException;
import dev.koopman.api.matrix.Backend;
import dev.koopman.api.matrix.BackendProvider;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Eigen;
import dev.koopman.api.matrix.HermitianEigen;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.Qr;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.matrix.Svd;
import dev.koopman.api.spec.Declaration;
import java.util.List;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/** The native backend. Each call copies its arguments out of the heap, and frees the copies before it returns. */
public final class OpenBlasBackend implements Backend {
    private static final String NAME = "openblas";

    /** JavaCPP reads this once, and prefers the user's {@code maxPhysicalBytes}, spelled with capitals. */
    private static final String PROCESS_LIMIT = "org.bytedeco.javacpp.maxphysicalbytes";

    private OpenBlasBackend() {
        // By default JavaCPP refuses to allocate once the process is four times the heap, whoever holds that memory.
        // Arrow's buffers may well be. The limit on what JavaCPP itself allocates stays.
        System.getProperties().putIfAbsent(PROCESS_LIMIT, "0");
        // An interrupt would break the file lock under which the library is unpacked, and it loads only once.
        boolean interrupted = Thread.interrupted();
        try {
            Loader.load(openblas.class);
            Cores.start();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Offers the backend as {@code openblas}. It touches no native code until the backend is made. */
    public static final class Provider extends BackendProvider {
        /** Called by the service loader. */
        public Provider() {
            super(
                    Declaration.of(NAME, "Native linear algebra, for large problems."),
                    arguments -> new OpenBlasBackend());
        }

        @Override
        public boolean isNative() {
            return true;
        }
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Matrix multiply(Matrix a, Matrix b) {
        return Product.of(a, b);
    }

    @Override
    public Matrix multiplyTransposed(Matrix a, Matrix b) {
        return Product.ofTransposed(a, b);
    }

    @Override
    public Qr qr(Matrix a) {
        return BlockedQr.of(a, qr -> new Qr(qr.timesQ(Matrix.identity(Math.min(a.rows(), a.columns()))), qr.r()));
    }

    @Override
    public Svd svd(Matrix a) {
        if (a.rows() == a.columns()) {
            return Spectra.svd(a);
        }
        boolean tall = a.rows() > a.columns();
        return BlockedQr.of(tall ? a : a.adjoint(), qr -> {
            Svd inner = Spectra.svd(qr.r());
            Matrix longer = qr.timesQ(inner.u());
            return tall ? new Svd(longer, inner.values(), inner.v()) : new Svd(inner.v(), inner.values(), longer);
        });
    }

    @Override
    public Eigen eigen(Matrix a) {
        return Spectra.eigen(a, true);
    }

    @Override
    public List<Complex> eigenvalues(Matrix a) {
        return Spectra.eigen(a, false).values();
    }

    @Override
    public HermitianEigen hermitianEigen(Matrix a, int count) {
        return Spectra.hermitianEigen(a, count);
    }

    @Override
    public Matrix solve(Matrix a, Matrix b) {
        int n = a.rows();
        int count = b.columns();
        boolean complex = a.isComplex() || b.isComplex();
        try (NativeMatrix lu = NativeMatrix.of(a, n, complex);
                NativeMatrix x = NativeMatrix.of(b, n, complex);
                IntPointer pivots = new IntPointer((long) n)) {
            int status = Cores.run(
                    Lapack.work(a) + (double) n * n * count,
                    () -> complex
                            ? openblas.LAPACKE_zgesv_work(BY_COLUMNS, n, count, lu.data, n, pivots, x.data, n)
                            : openblas.LAPACKE_dgesv_work(BY_COLUMNS, n, count, lu.data, n, pivots, x.data, n));
            if (status > 0) {
                throw new NumericalException("a " + a.shape() + " matrix is singular");
            }
            Lapack.check(status, "a linear system");
            return x.toMatrix();
        }
    }

    @Override
    public Matrix solveTriangular(Matrix r, Matrix b) {
        if (r.isComplex() || b.isComplex()) {
            return solve(r, b);
        }
        int n = r.rows();
        int count = b.columns();
        try (NativeMatrix triangle = NativeMatrix.of(r);
                NativeMatrix x = NativeMatrix.of(b)) {
            int status = Cores.run(
                    0.5 * n * n * count,
                    () -> openblas.LAPACKE_dtrtrs_work(
                            BY_COLUMNS, Lapack.UPPER, Lapack.NO, Lapack.NO, n, count, triangle.data, n, x.data, n));
            if (status > 0) {
                throw new NumericalException("a " + r.shape() + " matrix is singular");
            }
            Lapack.check(status, "a linear system");
            return x.toMatrix();
        }
    }

    @Override
    public RowReducer reducer(int columns, boolean complex) {
        return new BatchReducer(columns, complex, null);
    }

    @Override
    public RowReducer regressionReducer(int predictors, int targets) {
        return new BatchReducer(
                predictors + targets,
                false,
                PreconditionedGram.pays(predictors, targets)
                        ? new PreconditionedGram(predictors, targets, BatchReducer.BATCH_ROWS)
                        : null);
    }
}
