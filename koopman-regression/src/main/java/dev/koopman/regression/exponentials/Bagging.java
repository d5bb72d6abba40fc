package dev.koopman.regression.exponentials;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Table;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.regression.leastsquares.MatrixOperations;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Refits of exponentials to resampled data (Sashidhar and Kutz, 2022), and the side results that keep them. */
public final class Bagging {
    /** The table of the bags' generators, one below another. */
    public static final String GENERATORS = "bagged-generators";

    private Bagging() {}

    /** Returns the estimate with the bags' tables. Each bag descends from the full fit, so the rates stay in order. */
    public static Estimate addTo(
            Estimate estimate,
            VariableProjection problem,
            List<Complex> rates,
            int count,
            int seed,
            Progress progress) {
        SplittableRandom random = new SplittableRandom(seed);
        List<FittedRates> results = new ArrayList<>();
        List<Matrix> generators = new ArrayList<>();
        for (int bag = 0; bag < count; bag++) {
            progress.update("bagging", bag, count);
            VariableProjection resampled = problem.on(problem.episodes().stream()
                    .map(episode -> episode.resampled(random))
                    .toList());
            FittedRates result = resampled.descend(rates);
            results.add(result);
            generators.add(resampled.generator(result.rates()));
        }
        int size = rates.size();
        Matrix stacked = MatrixOperations.of(
                Math.multiplyExact(count, size),
                size,
                problem.isComplex(),
                (i, j) -> generators.get(i / size).entry(i % size, j));
        Estimate bagged = estimate.withDiagnostic(uncertainty(rates, results, problem.aliasSpacing()))
                .withDiagnostic(new Table(GENERATORS, Channels.numbered("z", size), stacked));
        long unfinished = results.stream().filter(result -> !result.converged()).count();
        return unfinished == 0
                ? bagged
                : bagged.withWarning(
                        new Warning(
                                "not-converged",
                                unfinished + " of " + Wording.count(count, "bag")
                                        + " did not converge, so the uncertainty is rough: raise iterations=, or lower the rank"));
    }

    /** A frequency that crosses the edge of the Nyquist band counts by its alias nearest to the full fit's. */
    private static Table uncertainty(List<Complex> rates, List<FittedRates> results, double aliasSpacing) {
        double[][] rows = IntStream.range(0, rates.size())
                .mapToObj(j -> new double[] {
                    rates.get(j).real(),
                    rates.get(j).imag(),
                    deviation(results, result -> result.rates().get(j).real()),
                    deviation(
                            results,
                            result -> Math.IEEEremainder(
                                    result.rates().get(j).imag() - rates.get(j).imag(), aliasSpacing))
                })
                .sorted(Comparator.<double[]>comparingDouble(row -> -row[0]).thenComparingDouble(row -> -row[1]))
                .toArray(double[][]::new);
        return new Table(
                Table.EIGENVALUE_UNCERTAINTY,
                List.of("real", "imaginary", "real-deviation", "imaginary-deviation"),
                Matrix.of(rows));
    }

    private static double deviation(List<FittedRates> results, ToDoubleFunction<FittedRates> part) {
        double mean = results.stream().mapToDouble(part).average().orElseThrow();
        double squares = results.stream()
                .mapToDouble(result -> Math.pow(part.applyAsDouble(result) - mean, 2))
                .sum();
        return Math.sqrt(squares / (results.size() - 1));
    }
}
