package dev.koopman.linalg.ejml;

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
import java.util.Arrays;
import java.util.List;

/** The portable backend. Householder reflections bring a complex problem to a real one that EJML can finish. */
public final class EjmlBackend implements Backend {
    private static final Declaration DECLARATION = Declaration.of("ejml", "Linear algebra in pure Java.");

    private EjmlBackend() {}

    /** Offers the backend as {@code ejml}. It is public for the service loader, and not for calling. */
    public static final class Provider extends BackendProvider {
        /** Called by the service loader. */
        public Provider() {
            super(DECLARATION, arguments -> new EjmlBackend());
        }
    }

    @Override
    public String name() {
        return DECLARATION.name();
    }

    @Override
    public Matrix multiply(Matrix a, Matrix b) {
        return RealKernels.multiply(a, b);
    }

    @Override
    public Qr qr(Matrix a) {
        int size = Math.min(a.rows(), a.columns());
        Householder.Reduction reduction = Householder.triangular(a);
        return new Qr(reduction.left(Matrix.identity(size)), reduction.reduced().toMatrix(size));
    }

    @Override
    public Svd svd(Matrix a) {
        if (a.rows() < a.columns()) {
            Svd adjoint = svd(a.adjoint());
            return new Svd(adjoint.v(), adjoint.values(), adjoint.u());
        }
        if (a.rows() > a.columns()) {
            Householder.Reduction qr = Householder.triangular(a);
            Svd inner = svd(qr.reduced().toMatrix(a.columns()));
            return new Svd(qr.left(inner.u()), inner.values(), inner.v());
        }
        double scale = scaleOf(a);
        Householder.Reduction bidiagonal = Householder.bidiagonal(a.times(1 / scale));
        Svd inner = RealKernels.bidiagonalSvd(bidiagonal.reduced());
        return new Svd(bidiagonal.left(inner.u()), times(inner.values(), scale), bidiagonal.right(inner.v()));
    }

    @Override
    public Eigen eigen(Matrix a) {
        return new EigenSolver(a).eigen();
    }

    @Override
    public List<Complex> eigenvalues(Matrix a) {
        return new EigenSolver(a).values();
    }

    @Override
    public HermitianEigen hermitianEigen(Matrix a, int count) {
        double scale = scaleOf(a);
        Householder.Reduction tridiagonal = Householder.hessenberg(a.times(1 / scale));
        HermitianEigen inner = RealKernels.tridiagonalEigen(tridiagonal.reduced(), count);
        return new HermitianEigen(times(inner.values(), scale), tridiagonal.left(inner.vectors()));
    }

    @Override
    public Matrix solve(Matrix a, Matrix b) {
        return Elimination.solve(a, b);
    }

    @Override
    public RowReducer reducer(int columns, boolean complex) {
        return new HouseholderReducer(columns, complex);
    }

    /** Returns a power of two near the norm. Dividing by it is exact, and keeps squares in range. */
    static double scaleOf(Matrix a) {
        return Math.scalb(1.0, Math.max(-1000, Math.min(1000, Math.getExponent(a.norm()))));
    }

    private static double[] times(double[] values, double factor) {
        return Arrays.stream(values).map(value -> value * factor).toArray();
    }
}
