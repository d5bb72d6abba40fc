package dev.koopman.api.matrix;

import dev.koopman.api.error.DataException;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Warning;
import java.util.List;
import java.util.function.BinaryOperator;

/** Stands before a backend: refuses bad arguments, answers for empty ones, and splits complex products. */
final class CheckedBackend implements LinearAlgebra {
    private final LinearAlgebra backend;

    private CheckedBackend(LinearAlgebra backend) {
        this.backend = backend;
    }

    static LinearAlgebra of(LinearAlgebra backend) {
        return backend instanceof CheckedBackend ? backend : new CheckedBackend(backend);
    }

    @Override
    public String name() {
        return backend.name();
    }

    @Override
    public List<Warning> warnings() {
        return backend.warnings();
    }

    @Override
    public Matrix multiply(Matrix a, Matrix b) {
        if (a.columns() != b.rows()) {
            throw new DataException("a " + a.shape() + " and a " + b.shape() + " matrix cannot be multiplied");
        }
        return product(a.rows(), a, b, backend::multiply);
    }

    @Override
    public Matrix multiplyAdjoint(Matrix a, Matrix b) {
        requireSameRows(a, b);
        return product(a.columns(), a.conjugate(), b, backend::multiplyAdjoint);
    }

    @Override
    public Qr qr(Matrix a) {
        requireFinite(a);
        return isEmpty(a) ? new Qr(Matrix.zeros(a.rows(), 0), Matrix.zeros(0, a.columns())) : backend.qr(a);
    }

    @Override
    public Svd svd(Matrix a) {
        requireFinite(a);
        return isEmpty(a)
                ? new Svd(Matrix.zeros(a.rows(), 0), new double[0], Matrix.zeros(a.columns(), 0))
                : backend.svd(a);
    }

    @Override
    public Eigen eigen(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a) ? new Eigen(List.of(), a, a) : backend.eigen(a);
    }

    @Override
    public List<Complex> eigenvalues(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a) ? List.of() : List.copyOf(backend.eigenvalues(a));
    }

    @Override
    public HermitianEigen hermitianEigen(Matrix a, int count) {
        requireFiniteSquare(a);
        if (count < 0 || count > a.rows()) {
            throw new DataException("a " + a.shape() + " matrix does not have " + count + " eigenvalues");
        }
        return count == 0
                ? new HermitianEigen(new double[0], Matrix.zeros(a.rows(), 0))
                : backend.hermitianEigen(a, count);
    }

    @Override
    public Matrix solve(Matrix a, Matrix b) {
        return solution(a, b, backend::solve);
    }

    @Override
    public Matrix solveTriangular(Matrix r, Matrix b) {
        return solution(r, b, backend::solveTriangular);
    }

    @Override
    public LeastSquares leastSquares(Matrix x, Matrix y) {
        requireSameRows(x, y);
        requireFinite(x);
        requireFinite(y);
        return backend.leastSquares(x, y);
    }

    @Override
    public Matrix exp(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a) ? a : backend.exp(a);
    }

    @Override
    public Matrix log(Matrix a) {
        requireFiniteSquare(a);
        return isEmpty(a) ? a : backend.log(a);
    }

    @Override
    public RowReducer reducer(int columns, boolean complex) {
        return backend.reducer(columns, complex);
    }

    @Override
    public RowReducer triangularReducer(int columns, boolean complex) {
        return backend.triangularReducer(columns, complex);
    }

    @Override
    public RowReducer regressionReducer(int predictors, int targets) {
        return backend.regressionReducer(predictors, targets);
    }

    @Override
    public RowReducer triangularRegressionReducer(int predictors, int targets) {
        return backend.triangularRegressionReducer(predictors, targets);
    }

    static void requireFinite(Matrix a) {
        if (!a.isFinite()) {
            throw new NumericalException("a " + a.shape() + " matrix has entries that are infinite or NaN");
        }
    }

    private static Matrix solution(Matrix a, Matrix b, BinaryOperator<Matrix> solver) {
        requireFiniteSquare(a);
        requireSameRows(a, b);
        requireFinite(b);
        Matrix x = isEmpty(b) ? b : solver.apply(a, b);
        if (!x.isFinite()) {
            throw new NumericalException("a " + a.shape() + " matrix is singular");
        }
        return x;
    }

    private static Matrix product(int rows, Matrix a, Matrix b, BinaryOperator<Matrix> times) {
        if (isEmpty(a) || isEmpty(b)) {
            Matrix zeros = Matrix.zeros(rows, b.columns());
            return a.isComplex() || b.isComplex() ? zeros.toComplex() : zeros;
        }
        Matrix.size(rows, b.columns());
        Matrix real = times.apply(a.realPart(), b.realPart());
        if (!a.isComplex()) {
            return b.isComplex() ? Matrix.ofComplex(real, times.apply(a, b.imagPart())) : real;
        }
        Matrix imag = times.apply(a.imagPart(), b.realPart());
        return b.isComplex()
                ? Matrix.ofComplex(
                        real.minus(times.apply(a.imagPart(), b.imagPart())),
                        imag.plus(times.apply(a.realPart(), b.imagPart())))
                : Matrix.ofComplex(real, imag);
    }

    private static boolean isEmpty(Matrix a) {
        return a.rows() == 0 || a.columns() == 0;
    }

    private static void requireSameRows(Matrix a, Matrix b) {
        if (a.rows() != b.rows()) {
            throw new DataException("a " + a.shape() + " and a " + b.shape() + " matrix differ in their rows");
        }
    }

    private static void requireFiniteSquare(Matrix a) {
        if (a.rows() != a.columns()) {
            throw new DataException("a " + a.shape() + " matrix is not square");
        }
        requireFinite(a);
    }
}
