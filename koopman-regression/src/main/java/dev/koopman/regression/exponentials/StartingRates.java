package dev.koopman.regression.exponentials;

import dev.koopman.api.data.Progress;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds the rates of a fit of exponentials without a guess from the user. Over a long record the error has a narrow
 * valley at each true frequency, so the starts that neighbouring rows give are also refined on ever longer pieces.
 */
public final class StartingRates {
    /** The pieces that one stage of the refinement uses. */
    private static final int MAX_PIECES = 12;

    /** The factor by which they lengthen. */
    private static final int LENGTHENING = 4;

    /** An eigenvalue of a step is taken to be no smaller than this, and no larger than its inverse. */
    private static final double MIN_MODULUS = 1e-3;

    /** The rows of the first pieces, for each rate: enough to tell the rates apart, and few enough for wide valleys. */
    private static final long FIRST_ROWS_PER_RATE = 8;

    /** Steps within this factor count as equal, since times may be rounded. */
    private static final double SAME_STEP = 1.001;

    private final VariableProjection problem;
    private final LinearAlgebra algebra;

    private StartingRates(VariableProjection problem) {
        this.problem = problem;
        algebra = problem.algebra();
    }

    /** Returns the best of the descents from several starts. */
    public static FittedRates solve(VariableProjection problem, Progress progress) {
        StartingRates search = new StartingRates(problem);
        double[] steps = problem.episodes().stream()
                .flatMapToDouble(episode -> Arrays.stream(episode.steps()))
                .sorted()
                .toArray();
        // The short steps see the fast modes, and all of them together see through more noise.
        double shortStep = steps[steps.length / 3] * SAME_STEP;
        List<Complex> fromAll = search.fromPairs(steps[steps.length - 1], true);
        List<Complex> fromShort = search.fromPairs(shortStep, steps[steps.length - 1] > shortStep);
        List<Supplier<List<Complex>>> starts =
                List.of(() -> search.refined(fromAll), () -> search.refined(fromShort), () -> fromAll, () -> fromShort);
        List<FittedRates> results = new ArrayList<>();
        for (Supplier<List<Complex>> start : starts) {
            progress.update("fitting exponentials", results.size(), starts.size());
            FittedRates result = problem.descend(start.get());
            if (problem.isExact(result.error())) {
                return search.unaliased(result, steps);
            }
            results.add(result);
        }
        return search.unaliased(Collections.min(results, Comparator.comparingDouble(FittedRates::error)), steps);
    }

    /**
     * Uneven times have aliases too, where they are an even grid with gaps or jitter. So this folds the frequencies into
     * the Nyquist band of the shortest and of the median step, and keeps what then fits as well but for one row's error.
     *
     * @param steps all of them, in rising order
     */
    private FittedRates unaliased(FittedRates found, double[] steps) {
        FittedRates best = found;
        for (double step : new double[] {steps[0], steps[steps.length / 2]}) {
            List<Complex> folded = best.rates().stream()
                    .map(rate -> new Complex(rate.real(), Math.IEEEremainder(rate.imag(), 2 * Math.PI / step)))
                    .toList();
            if (!folded.equals(best.rates())) {
                FittedRates slower = problem.descend(folded);
                if (slower.error() <= found.error() * (1 + 1.0 / steps.length) || problem.isExact(slower.error())) {
                    best = slower;
                }
            }
        }
        return best;
    }

    /**
     * Regresses the slope over each step up to a length on the step's middle, as the trapezoid rule does, or on its
     * start, as DMD does. Either is exact for clean data at even steps.
     */
    private List<Complex> fromPairs(double longest, boolean trapezoid) {
        int size = problem.episodes().get(0).values().columns();
        double blend = trapezoid ? 0.5 : 0;
        double total = 0;
        long count = 0;
        Matrix factor;
        try (RowReducer reducer = algebra.reducer(2 * size, problem.isComplex())) {
            for (WeightedEpisode episode : problem.episodes()) {
                double[] all = episode.steps();
                int[] chosen = MatrixOperations.indices(all.length, row -> all[row] <= longest);
                double[] steps =
                        Arrays.stream(chosen).mapToDouble(row -> all[row]).toArray();
                Matrix before = episode.values().selectRows(chosen);
                Matrix change = episode.values()
                        .rowRange(1, episode.rows())
                        .selectRows(chosen)
                        .minus(before);
                reducer.add(before.plus(change.times(blend)).scaleRows(steps).beside(change));
                total += Arrays.stream(steps).sum();
                count += steps.length;
            }
            factor = reducer.factor();
        }
        double step = total / (double) count;
        Matrix perStep = algebra.leastSquares(factor.columnRange(0, size), factor.columnRange(size, 2 * size))
                .coefficients()
                .times(step);
        List<Complex> rates = new ArrayList<>();
        for (Complex value : algebra.eigenvalues(perStep)) {
            Complex above = Complex.ONE.plus(value.times(1 - blend));
            Complex below = Complex.ONE.minus(value.times(blend));
            double modulus = Math.max(MIN_MODULUS, Math.min(1 / MIN_MODULUS, above.abs() / below.abs()));
            // Real data has no lone frequency, so a negative eigenvalue starts as a positive one.
            double angle = !problem.isComplex() && value.imag() == 0
                    ? 0
                    : above.times(below.conjugate()).arg();
            Complex rate = new Complex(Math.log(modulus) / step, angle / step);
            // Equal rates would have one exponential between them, and never part.
            while (rate.imag() == 0 && rates.contains(rate)) {
                rate = rate.minus(Complex.of(MIN_MODULUS / step));
            }
            rates.add(rate);
        }
        return rates;
    }

    private List<Complex> refined(List<Complex> start) {
        int longest = problem.episodes().stream()
                .mapToInt(WeightedEpisode::rows)
                .max()
                .orElseThrow();
        List<Complex> rates = start;
        for (long length = FIRST_ROWS_PER_RATE * start.size(); 2 * length <= longest; length *= LENGTHENING) {
            rates = problem.on(pieces((int) length)).descend(rates).rates();
        }
        return rates;
    }

    /** Returns the strongest pieces of this many rows, since a decayed one holds only noise. */
    private List<WeightedEpisode> pieces(int length) {
        return problem.episodes().stream()
                .flatMap(episode -> IntStream.range(0, episode.rows() / length)
                        .mapToObj(piece -> episode.rowRange(piece * length, (piece + 1) * length)))
                .sorted(Comparator.comparingDouble(piece -> -piece.weighted().norm()))
                .limit(MAX_PIECES)
                .toList();
    }
}
