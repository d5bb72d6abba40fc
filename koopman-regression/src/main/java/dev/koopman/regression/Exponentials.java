package dev.koopman.regression;

import dev.koopman.api.data.Progress;
import dev.koopman.api.error.NumericalException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.matrix.Svd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The fit of z(t) ≈ Σⱼ bⱼ exp(αⱼ t) to episodes that share the rates α, by variable projection: the vectors b follow
 * from linear least squares in each episode, and Levenberg–Marquardt moves the rates, with Kaufman's Jacobian.
 *
 * @param ridge the penalty on |b|², where each exponential has the peak 1
 * @param iterations the most steps that one descent takes
 */
record Exponentials(List<Series> episodes, double ridge, int iterations, LinearAlgebra algebra) {
    /** A descent has converged when a step promises less than this share of the squared error. */
    private static final double TOLERANCE = 1e-11;

    /** The share of the squared data below which an error is rounding. */
    private static final double ROUNDING = 1e-27;

    private static final double MOST_DAMPING = 1e12;

    /**
     * Where a descent ended.
     *
     * @param error the sum of the weighted squared errors
     */
    record Result(List<Complex> rates, double error, boolean converged) {}

    /** The squared error at some rates, with Jᴴ J and Jᴴ r for their change. */
    private record Linearisation(double error, Matrix curvature, Matrix slope) {}

    Exponentials on(List<Series> others) {
        return new Exponentials(others, ridge, iterations, algebra);
    }

    /** Returns the sum of the weighted squared values. */
    double energy() {
        return episodes.stream()
                .mapToDouble(episode -> Math.pow(episode.weighted().norm(), 2))
                .sum();
    }

    boolean isExact(double error) {
        return error <= ROUNDING * energy();
    }

    /** Descends from some rates. For real data they are real or adjacent conjugates, and stay so. */
    Result descend(List<Complex> start) {
        double negligible = ROUNDING * energy();
        List<Complex> rates = start;
        Linearisation here = linearise(rates);
        double damping = 1e-3;
        for (int iteration = 0; iteration < iterations; iteration++) {
            Matrix step = step(here, damping);
            if (Matrices.inner(step, here.slope) <= TOLERANCE * here.error + negligible || damping > MOST_DAMPING) {
                return new Result(rates, here.error, true);
            }
            List<Complex> moved = moved(rates, step);
            Linearisation there = linearise(moved);
            if (there.error < here.error) {
                rates = moved;
                here = there;
                damping = Math.max(damping / 5, 1 / MOST_DAMPING);
            } else {
                damping *= 8;
            }
        }
        return new Result(rates, here.error, false);
    }

    /** Returns the generator with these eigenvalues, whose eigenvectors are the directions that the episodes agree on. */
    Matrix generator(List<Complex> rates) {
        int size = rates.size();
        List<RowReducer> votes = new ArrayList<>();
        try {
            rates.forEach(unused -> votes.add(algebra.reducer(size, true)));
            for (Series episode : episodes) {
                Svd svd = algebra.svd(penalised(episode.exponentials(rates)));
                Matrix inverse = svd.truncate(Truncation.numericalRank(svd)).pseudoInverse();
                // An episode's b counts by the inverse of its standard error.
                Matrix vectors = algebra.multiply(inverse, Regression.padded(episode.weighted(), inverse.columns()))
                        .scaleRows(Matrices.reciprocals(Matrices.columnScales(inverse.transpose())));
                for (int j = 0; j < size; j++) {
                    votes.get(j).add(vectors.rowRange(j, j + 1));
                }
            }
            List<Matrix> modes = votes.stream()
                    .map(vote -> algebra.svd(vote.factor().transpose()).u())
                    .toList();
            Matrix generator = Matrices.withEigenpairs(
                    rates, Matrix.ofComplex(size, size, (i, j) -> modes.get(j).entry(i, 0)), algebra);
            return isComplex() ? generator : generator.realPart();
        } catch (NumericalException singular) {
            throw new NumericalException(
                    "the modes of the " + Wording.count(size, "exponential") + " are not independent: lower the rank",
                    singular);
        } finally {
            votes.forEach(RowReducer::close);
        }
    }

    boolean isComplex() {
        return episodes.get(0).values().isComplex();
    }

    private Linearisation linearise(List<Complex> rates) {
        int size = rates.size();
        double error = 0;
        Matrix curvature = Matrix.zeros(size, size);
        Matrix slope = Matrix.zeros(size, 1);
        for (Series episode : episodes) {
            Progress.checkInterrupt();
            Matrix exponentials = episode.exponentials(rates);
            Matrix basis = penalised(exponentials);
            Matrix targets = Regression.padded(
                    episode.weighted().beside(episode.derivatives(rates, exponentials)), basis.rows());
            Matrix coefficients = algebra.leastSquares(basis, targets).coefficients();
            Matrix left = targets.minus(algebra.multiply(basis, coefficients));
            Matrix products = algebra.multiplyAdjoint(left.columnRange(size, 2 * size), left);
            Matrix b = coefficients.columnRange(0, size);
            Matrix overlaps = algebra.multiply(b.conjugate(), b.transpose());
            Matrix pulls = algebra.multiply(products.columnRange(0, size), b.adjoint());
            error += Math.pow(left.columnRange(0, size).norm(), 2);
            curvature = curvature.plus(Matrix.ofComplex(
                    size, size, (i, j) -> products.entry(i, size + j).times(overlaps.entry(i, j))));
            slope = slope.plus(Matrix.ofComplex(size, 1, (i, unused) -> pulls.entry(i, i)));
        }
        return new Linearisation(error, curvature, slope);
    }

    private Matrix penalised(Matrix exponentials) {
        return exponentials.above(Regression.penalty(ridge, exponentials.columns(), List.of()));
    }

    private Matrix step(Linearisation at, double damping) {
        double[] scales = new double[at.slope.rows()];
        Arrays.setAll(
                scales, j -> at.curvature.get(j, j) > Double.MIN_NORMAL ? 1 / Math.sqrt(at.curvature.get(j, j)) : 0);
        Matrix damped = at.curvature
                .scaleRows(scales)
                .scaleColumns(scales)
                .plus(Matrix.identity(scales.length).times(damping));
        return algebra.solve(damped, at.slope.scaleRows(scales)).scaleRows(scales);
    }

    private List<Complex> moved(List<Complex> rates, Matrix step) {
        List<Complex> moved = new ArrayList<>();
        double fastest =
                episodes.stream().mapToDouble(Series::fastestRate).max().orElseThrow();
        while (moved.size() < rates.size()) {
            Complex rate = rates.get(moved.size());
            Complex free = rate.plus(step.entry(moved.size(), 0));
            Complex next = new Complex(Math.max(-fastest, Math.min(fastest, free.real())), free.imag());
            if (isComplex()) {
                moved.add(next);
            } else if (rate.imag() == 0) {
                moved.add(Complex.of(next.real()));
            } else {
                moved.add(next);
                moved.add(next.conjugate());
            }
        }
        return moved;
    }
}
