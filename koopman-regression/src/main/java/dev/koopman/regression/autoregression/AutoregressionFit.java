package dev.koopman.regression.autoregression;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Progress;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.fit.Estimate;
import dev.koopman.api.fit.FitContext;
import dev.koopman.api.fit.LiftedData;
import dev.koopman.api.fit.PairColumns;
import dev.koopman.api.fit.PairSummary;
import dev.koopman.api.lifting.AffineMap;
import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LeastSquares;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.matrix.RowReducer;
import dev.koopman.api.model.Autoregression;
import dev.koopman.api.model.Dynamics;
import dev.koopman.regression.leastsquares.RidgeRegression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Least squares for an {@link Autoregression}, x(k + 1) = Σ Aⱼ x(k − j) + Σ Bⱼ u(k − j) + c.
 *
 * <p>If it is shared, each Aⱼ is one number, fitted to the rows of all channels together, and each channel has its own
 * Bⱼ and c. Those are projected out of each channel's equations first, and recovered afterwards (Frisch and Waugh). On
 * increments, Δx(k + 1) is regressed on Δx(k), … Δx(k − d + 1), so that Σ Aⱼ = 1 and any level is kept.
 *
 * @param ridge the penalty on all squared coefficients but c
 */
public record AutoregressionFit(int delays, boolean shared, boolean increments, boolean offset, double ridge) {
    /** A shared law on more features is summarised a channel at a time, since the channels' products are not needed. */
    private static final int MAX_FEATURES_AT_ONCE = 256;

    /**
     * Equations with a row for each pair, or for each row of a summary.
     *
     * @param own the predictors whose coefficients are the same in all such equations
     * @param other the earlier inputs, the constant and the present inputs
     */
    private record Equations(Matrix own, Matrix other, Matrix targets) {}

    /**
     * Returns the columns of one summary of all features, which is all that an accumulator keeps.
     *
     * @throws SpecException if the fit takes one for each channel instead
     */
    public PairColumns columns(Lifting lifting) {
        DelayFeatures features = DelayFeatures.of(lifting, delays, offset);
        if (isByChannel(features)) {
            throw new SpecException(
                    "a shared law on more than " + MAX_FEATURES_AT_ONCE
                            + " features reads the data once for each channel, so it cannot accumulate: use fewer delays, or fit");
        }
        return columns(lifting, features.channels());
    }

    /** Returns the stage that is summarised. It changes nothing, but keeps the fit from measuring errors with a dense A. */
    public Lifting summaryStage(Lifting lifting) {
        return Lifting.identity(lifting.output());
    }

    public Estimate fit(LiftedData data) {
        DelayFeatures features = DelayFeatures.of(data.lifting(), delays, offset);
        if (!isByChannel(features)) {
            return solve(data.through(summaryStage(data.lifting())).summarize(columns(data.lifting())), data);
        }
        List<Equations> equations = new ArrayList<>();
        long pairs = 0;
        for (int channel = 0; channel < features.channels(); channel++) {
            LiftedData one = data.through(selection(data.lifting(), features.ofChannel(channel, features.size())));
            PairSummary summary = one.summarize(columns(one.lifting(), 1));
            equations.add(equations(summary.predictors(), summary.next()));
            pairs = summary.census().pairs();
        }
        return solve(equations, features, pairs, data.execution().linearAlgebra());
    }

    /** Solves from a summary of the {@link #columns(Lifting)}. */
    public Estimate solve(PairSummary summary, FitContext context) {
        DelayFeatures features = DelayFeatures.of(context.lifting(), delays, offset);
        Matrix predictors = summary.predictors();
        Matrix next = summary.next();
        List<Equations> equations = shared
                ? IntStream.range(0, features.channels())
                        .mapToObj(channel -> equations(
                                predictors.selectColumns(features.ofChannel(channel, predictors.columns())),
                                next.columnRange(channel, channel + 1)))
                        .toList()
                : List.of(equations(predictors, next));
        return solve(
                equations,
                features,
                summary.census().pairs(),
                context.execution().linearAlgebra());
    }

    private Estimate solve(List<Equations> all, DelayFeatures features, long pairs, LinearAlgebra algebra) {
        int own = all.get(0).own.columns();
        int width = own + all.get(0).targets.columns();
        Matrix otherPenalty = RidgeRegression.penalty(ridge, all.get(0).other.columns(), otherFeatures(features));
        List<LeastSquares> projections = new ArrayList<>();
        Matrix reduced;
        try (RowReducer reducer = algebra.reducer(width, false)) {
            for (Equations equations : all) {
                Progress.checkInterrupt();
                Matrix rest = equations.own.beside(equations.targets);
                if (equations.other.columns() > 0) {
                    Matrix other = equations.other.above(otherPenalty);
                    rest = RidgeRegression.padded(rest, other.rows());
                    LeastSquares projection = algebra.leastSquares(other, rest);
                    projections.add(projection);
                    rest = rest.minus(algebra.multiply(other, projection.coefficients()));
                }
                reducer.add(rest);
            }
            reduced = reducer.factor();
        }
        Matrix penalised = reduced.columnRange(0, own).above(RidgeRegression.penalty(ridge, own, List.of()));
        LeastSquares fit = algebra.leastSquares(
                penalised, RidgeRegression.padded(reduced.columnRange(own, width), penalised.rows()));
        // Each projection gave the other predictors' share of the targets, from which their share of the law's part
        // goes.
        Matrix unexplained = fit.coefficients().times(-1).above(Matrix.identity(width - own));
        Matrix others = projections.stream()
                .map(projection -> projection.coefficients().times(unexplained))
                .reduce(Matrix::beside)
                .orElse(Matrix.zeros(0, features.channels()));
        Estimate estimate = Estimate.of(Dynamics.of(law(fit.coefficients().transpose(), others.transpose(), features)));
        boolean determined = fit.rank() == own
                && projections.stream()
                        .allMatch(projection -> projection.dependentColumns().isEmpty());
        return determined ? estimate : estimate.withWarning(undetermined(pairs));
    }

    private Equations equations(Matrix predictors, Matrix next) {
        int channels = next.columns();
        int states = channels * (delays + 1);
        Matrix other = predictors.columnRange(states, predictors.columns());
        if (!increments) {
            return new Equations(predictors.columnRange(0, states), other, next);
        }
        return new Equations(
                predictors.columnRange(0, states - channels).minus(predictors.columnRange(channels, states)),
                other,
                next.minus(predictors.columnRange(0, channels)));
    }

    private Autoregression law(Matrix own, Matrix others, DelayFeatures features) {
        Matrix lags = increments ? onLevels(own) : own;
        int past = features.pastInputs();
        int present = others.columns() - features.inputs();
        Autoregression law = (shared
                        ? Autoregression.shared(features.channels(), lags.row(0))
                        : Autoregression.coupled(lags))
                .withInputs(
                        features.inputs(),
                        others.columnRange(present, others.columns()).beside(others.columnRange(0, past)));
        return offset ? law.withOffset(others.column(past)) : law;
    }

    /** Returns A₀ = 1 + G₀, Aⱼ = Gⱼ − Gⱼ₋₁ and so on, from the coefficients Gⱼ of the increments. */
    private static Matrix onLevels(Matrix onIncrements) {
        int block = onIncrements.rows();
        return onIncrements
                .beside(Matrix.zeros(block, block))
                .minus(Matrix.identity(block).times(-1).beside(onIncrements));
    }

    private boolean isByChannel(DelayFeatures features) {
        return shared && features.channels() > 1 && features.size() > MAX_FEATURES_AT_ONCE;
    }

    private static PairColumns columns(Lifting lifting, int channels) {
        return PairColumns.of(lifting)
                .withNext(IntStream.range(0, channels).toArray())
                .forRegression();
    }

    private static Lifting selection(Lifting lifting, int[] chosen) {
        Channels features = lifting.output();
        return AffineMap.selecting(
                features,
                Arrays.stream(chosen)
                        .<Feature>mapToObj(
                                j -> new Feature.Copy(features.state().get(j), false, j, 0, 1, Complex.ZERO))
                        .toList());
    }

    /** Returns as much of the other predictors' features as tells a penalty which one is the constant. */
    private List<Feature> otherFeatures(DelayFeatures features) {
        List<Feature> others = new ArrayList<>(Collections.nCopies(features.pastInputs(), Feature.computed("u")));
        if (offset) {
            others.add(Feature.one());
        }
        return others;
    }

    private Warning undetermined(long pairs) {
        return new Warning(
                "rank-deficient",
                "the " + Wording.count(pairs, "pair") + " of rows do not determine a law on "
                        + Wording.count(delays, "delay")
                        + ", so the smallest one that fits was taken. Use fewer delays, a ridge, or inputs that vary more.");
    }
}
