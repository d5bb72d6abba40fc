package dev.koopman.api.matrix;

import dev.koopman.api.error.Warning;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sends each problem to a portable or a native backend. Its size alone decides, never what is loaded already, so that a
 * result does not depend on what ran before it.
 */
final class AutomaticBackend implements LinearAlgebra {
    /**
     * The floating-point operations from which a native backend is worth its loading. Java needs a tenth of a second or
     * more for them, and the loading several: one command would gain by a higher limit, and a long process by a lower.
     */
    private static final double LARGE = 5e8;

    private final Backends backends;
    private final CopyOnWriteArrayList<Warning> warnings = new CopyOnWriteArrayList<>();
    private volatile @Nullable LinearAlgebra heaviest;

    AutomaticBackend(Backends backends) {
        this.backends = backends;
    }

    @Override
    public String name() {
        LinearAlgebra used = heaviest;
        return (used == null ? forWork(0) : used).name();
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public Matrix multiply(Matrix a, Matrix b) {
        return forWork(productWork(a, b)).multiply(a, b);
    }

    @Override
    public Matrix multiplyAdjoint(Matrix a, Matrix b) {
        return forWork(productWork(a, b)).multiplyAdjoint(a, b);
    }

    @Override
    public Qr qr(Matrix a) {
        return forWork(4 * cube(a)).qr(a);
    }

    @Override
    public Svd svd(Matrix a) {
        double side = Math.min(a.rows(), a.columns());
        return forWork(6 * cube(a) + 16 * weight(a) * side * side * side).svd(a);
    }

    @Override
    public Eigen eigen(Matrix a) {
        return forWork(25 * cube(a)).eigen(a);
    }

    @Override
    public List<Complex> eigenvalues(Matrix a) {
        return forWork(10 * cube(a)).eigenvalues(a);
    }

    @Override
    public HermitianEigen hermitianEigen(Matrix a, int count) {
        return forWork(9 * cube(a)).hermitianEigen(a, count);
    }

    @Override
    public Matrix solve(Matrix a, Matrix b) {
        return forWork(cube(a) + productWork(a, b)).solve(a, b);
    }

    @Override
    public Matrix solveTriangular(Matrix r, Matrix b) {
        return forWork(productWork(r, b)).solveTriangular(r, b);
    }

    @Override
    public LeastSquares leastSquares(Matrix x, Matrix y) {
        return forWork(6 * cube(x) + productWork(x, y)).leastSquares(x, y);
    }

    @Override
    public Matrix exp(Matrix a) {
        return forWork(20 * cube(a)).exp(a);
    }

    @Override
    public Matrix log(Matrix a) {
        return forWork(100 * cube(a)).log(a);
    }

    @Override
    public RowReducer triangularReducer(int columns, boolean complex) {
        return new MovingReducer(columns, complex, backend -> backend.triangularReducer(columns, complex));
    }

    @Override
    public RowReducer triangularRegressionReducer(int predictors, int targets) {
        return new MovingReducer(
                predictors + targets, false, backend -> backend.triangularRegressionReducer(predictors, targets));
    }

    @Override
    public LinearAlgebra forWork(double operations) {
        LinearAlgebra backend = backends.preferring(operations >= LARGE, warnings::addIfAbsent);
        if (operations >= LARGE) {
            heaviest = backend;
        }
        return backend;
    }

    private static double productWork(Matrix a, Matrix b) {
        return 2 * Math.max(weight(a), weight(b)) * a.rows() * a.columns() * b.columns();
    }

    private static double cube(Matrix a) {
        return weight(a) * a.rows() * a.columns() * Math.min(a.rows(), a.columns());
    }

    private static double weight(Matrix a) {
        return a.isComplex() ? 4 : 1;
    }

    /** Starts on the portable backend, and takes its factor to the native one when the work has grown large. */
    private final class MovingReducer implements RowReducer {
        private final int columns;
        private final Function<LinearAlgebra, RowReducer> kernel;
        private final double workPerRow;
        private double work;
        private @Nullable RowReducer reducer;

        MovingReducer(int columns, boolean complex, Function<LinearAlgebra, RowReducer> kernel) {
            this.columns = columns;
            this.kernel = kernel;
            this.workPerRow = (complex ? 8.0 : 2.0) * columns * columns;
        }

        @Override
        public void add(double[][] arrays, int rows) {
            reducerFor(rows).add(arrays, rows);
        }

        @Override
        public void add(Matrix rows) {
            reducerFor(rows.rows()).add(rows);
        }

        @Override
        public Matrix factor() {
            return reducerFor(0).factor();
        }

        @Override
        public void close() {
            if (reducer != null) {
                reducer.close();
            }
        }

        private RowReducer reducerFor(int moreRows) {
            double total = work + workPerRow * moreRows;
            if (reducer == null) {
                // A kernel is only made for more rows than columns, so that much work is sure to come.
                total = workPerRow * columns >= LARGE ? LARGE : total;
                reducer = kernel.apply(forWork(total));
            } else if (work < LARGE && total >= LARGE) {
                RowReducer portable = reducer;
                reducer = HoldingReducer.kernelWith(List.of(portable.factor()), kernel.apply(forWork(total)));
                portable.close();
            }
            work = total;
            return reducer;
        }
    }
}
