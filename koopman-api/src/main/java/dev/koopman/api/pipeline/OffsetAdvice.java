package dev.koopman.api.pipeline;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.fit.Regressor;
import dev.koopman.api.fit.RegressorProvider;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.Dynamics;
import dev.koopman.api.spec.Registry;
import dev.koopman.api.spec.Spec;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds where a fit lacks a constant observable. Let c be what is left of a column of ones once the predictors are
 * regressed out of it. Adding the constant lowers a sum of squared errors by |cᴴ e|² / ‖c‖², and both factors follow from
 * the summary and its sums, so the data is not read again.
 */
final class OffsetAdvice {
    /** More predictors all but span a constant, and their SVD would be a large part of the fit. */
    private static final int MAX_PREDICTORS = 128;

    /** The share of the error, or of the explained change from row to row, from which a constant helps much. */
    private static final double MIN_SHARE = 0.25;

    /** The F statistic that counts as no chance. Even for a random walk, where it runs high, it is rarely above 12. */
    private static final double MIN_F = 30;

    /** With fewer pairs to spare, the variance of the noise is too uncertain for that statistic. */
    private static final int MIN_SPARE_PAIRS = 8;

    /** Sums of squares below this share of those that they are differences of are rounding. */
    private static final double ROUNDING = 1e-12;

    private OffsetAdvice() {}

    /** Sums of squares: what a constant would remove, the errors, the changes from row to row, and the values. */
    private record Squares(double gain, double error, double change, double size) {
        Squares plus(Squares other) {
            return new Squares(gain + other.gain, error + other.error, change + other.change, size + other.size);
        }

        /** Where noise drives the system, most of the error stays, and yet the constant decides where it rests. */
        boolean gainsMuch(long sparePairs) {
            double explained = Math.max(0, change - error) + gain;
            return gain > ROUNDING * size
                    && gain * (double) sparePairs >= MIN_F * (error - gain)
                    && gain >= MIN_SHARE * Math.min(error, explained);
        }
    }

    static Optional<Warning> of(
            PairSummary summary,
            Residuals residuals,
            Estimate estimate,
            Lifting lifting,
            Regressor regressor,
            LinearAlgebra algebra) {
        List<Squares> squares = squares(summary, residuals, estimate, algebra);
        long spare = summary.census().pairs() - residuals.predictors().columns() - 1;
        if (squares.isEmpty() || spare < MIN_SPARE_PAIRS) {
            return Optional.empty();
        }
        if (estimate.coordinates().isPresent()) {
            // A truncation's coordinates share their units, and the least of them are mostly noise.
            return squares.stream()
                    .reduce(Squares::plus)
                    .filter(all -> all.gainsMuch(spare))
                    .map(all -> warning("the state", lifting, regressor));
        }
        List<Feature> features =
                residuals.fitted().stream().map(lifting.features()::get).toList();
        boolean hasState = features.stream().anyMatch(OffsetAdvice::isState);
        List<String> helped = IntStream.range(0, features.size())
                .filter(k -> (!hasState || isState(features.get(k)))
                        && squares.get(k).gainsMuch(spare))
                .mapToObj(k -> features.get(k).name())
                .toList();
        return helped.isEmpty() ? Optional.empty() : Optional.of(warning(Wording.list(helped), lifting, regressor));
    }

    /**
     * Judges a continuous fit, which takes no summary, by the discrete least squares on the same features: a constant that
     * one lacks, the other lacks too. That costs a pass over the data. A fit in coordinates of its own may hold the level
     * in a mode, so it is judged only where centring has moved the origin.
     */
    static Optional<Warning> ofContinuous(
            DataPasses passes, Estimate estimate, Lifting lifting, Regressor regressor, Execution execution) {
        Dynamics dynamics = estimate.dynamics();
        if (!dynamics.isContinuous()
                || estimate.forcing().isPresent()
                || !Reduction.needsSums(lifting)
                || (estimate.coordinates().isPresent() && !isCentred(lifting))) {
            return Optional.empty();
        }
        PairColumns columns = dynamics.bilinear().isEmpty()
                ? PairColumns.of(lifting)
                : PairColumns.of(lifting).withProducts();
        if (columns.predictors() > MAX_PREDICTORS) {
            return Optional.empty();
        }
        LinearAlgebra algebra = execution.linearAlgebra();
        PairSummary summary = passes.summarize(lifting, columns, execution);
        Matrix law = algebra.leastSquares(summary.predictors(), summary.next())
                .coefficients()
                .transpose();
        int size = lifting.size();
        int linear = size + lifting.channels().inputs().size();
        Estimate discrete = Estimate.of(Dynamics.discrete(law.columnRange(0, size), law.columnRange(size, linear))
                .withBilinear(IntStream.range(0, dynamics.bilinear().size())
                        .mapToObj(input -> law.columnRange(linear + input * size, linear + (input + 1) * size))
                        .toList()));
        return Residuals.of(summary, discrete, algebra)
                .flatMap(residuals -> of(summary, residuals, discrete, lifting, regressor, algebra));
    }

    /** Returns those of each fitted coordinate, or none if the predictors span a constant or that cannot be told. */
    private static List<Squares> squares(
            PairSummary summary, Residuals residuals, Estimate estimate, LinearAlgebra algebra) {
        Optional<Residuals> sums = summary.sums()
                .filter(row -> row.isFinite() && residuals.predictors().columns() <= MAX_PREDICTORS)
                .flatMap(row -> Residuals.of(
                        new PairSummary(summary.columns(), row, summary.weight(), summary.census()),
                        estimate,
                        algebra));
        if (sums.isEmpty()) {
            return List.of();
        }
        ColumnSpace space = ColumnSpace.of(residuals.predictors(), algebra);
        Matrix ones = algebra.multiply(sums.get().predictors(), space.whitening()); // 1ᴴ U
        double left = summary.weight() - square(ones.norm()); // ‖c‖²
        if (!(left > ROUNDING * summary.weight())) {
            return List.of();
        }
        Matrix spanned = algebra.multiply(ones, algebra.multiplyAdjoint(space.basis(), residuals.errors()));
        double[] overlaps = sums.get().errors().minus(spanned).columnNorms(); // |cᴴ e|
        Matrix current = residuals
                .predictors()
                .selectColumns(
                        residuals.fitted().stream().mapToInt(Integer::intValue).toArray());
        double[] errors = residuals.errors().columnNorms();
        double[] changes = residuals.next().minus(current).columnNorms();
        double[] sizes = residuals.next().columnNorms();
        return IntStream.range(0, errors.length)
                .mapToObj(k -> new Squares(
                        square(overlaps[k]) / left, square(errors[k]), square(changes[k]), square(sizes[k])))
                .toList();
    }

    private static Warning warning(String helped, Lifting lifting, Regressor regressor) {
        boolean centred = isCentred(lifting);
        boolean hasOption = regressor.spec() instanceof Spec.Call call
                && Registry.current().find(RegressorProvider.class, call.name()).stream()
                        .flatMap(provider -> provider.declaration().parameters().stream())
                        .anyMatch(parameter -> parameter.name().equals("offset"));
        return new Warning(
                "needs-offset",
                "a constant term would predict " + helped + " much better, and without one the eigenvalues are biased: "
                        + (centred ? "centring has moved the origin. " : "the data does not rest at zero. ")
                        + (hasOption
                                ? "Give the regressor offset=true"
                                : "Add an offset to the observables with + polynomial(degree=0)")
                        + (centred ? "; or, if the system rests at zero, use standardize(center=false)." : "."));
    }

    private static boolean isCentred(Lifting lifting) {
        return lifting.features().stream()
                .anyMatch(feature ->
                        feature instanceof Feature.Copy copy && copy.offset().abs() > 0);
    }

    private static boolean isState(Feature feature) {
        return feature instanceof Feature.Copy copy && !copy.input() && copy.lag() == 0;
    }

    private static double square(double value) {
        return value * value;
    }
}
