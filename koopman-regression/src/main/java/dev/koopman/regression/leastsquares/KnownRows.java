package dev.koopman.regression.leastsquares;

import dev.koopman.api.lifting.Feature;
import dev.koopman.api.lifting.Lifting;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows of [A B] that follow from the lifting alone: a constant stays, and a delayed channel is what a less delayed
 * one, or the present input, was a step before. They are set exactly and never fitted.
 */
public final class KnownRows {
    private final int features;
    private final List<Optional<Shift>> rows = new ArrayList<>();

    /** The index of a constant feature other than zero, or −1. */
    private int constant = -1;

    /** z′ = scale · (the predictor in this column) + share · (the constant feature). */
    private record Shift(int column, double scale, Complex share) {}

    private record LaggedChannel(boolean input, int channel, int lag) {}

    public KnownRows(Lifting lifting) {
        List<Feature> all = lifting.features();
        features = all.size();
        Map<LaggedChannel, Integer> copies = new HashMap<>();
        for (int j = 0; j < features; j++) {
            if (all.get(j) instanceof Feature.Copy copy && lifting.history() > 0) {
                copies.putIfAbsent(new LaggedChannel(copy.input(), copy.channel(), copy.lag()), j);
            } else if (constant < 0
                    && all.get(j) instanceof Feature.Constant value
                    && value.value().abs() > 0) {
                constant = j;
            }
        }
        for (int j = 0; j < features; j++) {
            if (all.get(j) instanceof Feature.Copy copy && copy.lag() > 0) {
                rows.add(shift(copy, all, copies));
            } else {
                rows.add(
                        all.get(j) instanceof Feature.Constant
                                ? Optional.of(new Shift(j, 1, Complex.ZERO))
                                : Optional.empty());
            }
        }
    }

    /** Returns the features whose next value must be fitted. */
    public int[] unknown() {
        return IntStream.range(0, features).filter(j -> rows.get(j).isEmpty()).toArray();
    }

    /** Returns the fitted features and their delays. The others are constants and past inputs, which feed nothing back. */
    public int[] looped() {
        return MatrixOperations.indices(features, this::isLooped);
    }

    /**
     * Returns a column for every feature of z′, from those of the {@link #unknown()} ones and the predictors' own.
     * Given the coefficients and an identity matrix this is [A B]ᵀ; given a summary's blocks, it is its whole next block.
     */
    public Matrix complete(Matrix unknown, Matrix predictors) {
        if (unknown.columns() == features) {
            return unknown;
        }
        int[] sources = new int[features];
        double[] scales = new double[features];
        Complex[] shares = new Complex[features];
        int fitted = predictors.columns();
        for (int j = 0; j < features; j++) {
            Shift shift = rows.get(j).isPresent() ? rows.get(j).get() : new Shift(fitted++, 1, Complex.ZERO);
            sources[j] = shift.column;
            scales[j] = shift.scale;
            shares[j] = shift.share;
        }
        Matrix moved = predictors.beside(unknown).selectColumns(sources).scaleColumns(scales);
        return constant < 0
                ? moved
                : moved.plus(MatrixOperations.of(
                        moved.rows(),
                        features,
                        unknown.isComplex(),
                        (i, j) -> predictors.entry(i, constant).times(shares[j])));
    }

    private boolean isLooped(int feature) {
        int source = feature;
        while (source < features && rows.get(source).isPresent()) {
            int newer = rows.get(source).orElseThrow().column;
            if (newer == source) {
                return false;
            }
            source = newer;
        }
        return source < features;
    }

    private Optional<Shift> shift(Feature.Copy copy, List<Feature> all, Map<LaggedChannel, Integer> copies) {
        int column = features + copy.channel();
        double scale = copy.scale();
        Complex offset = copy.offset();
        if (!copy.input() || copy.lag() > 1) {
            column = copies.getOrDefault(new LaggedChannel(copy.input(), copy.channel(), copy.lag() - 1), -1);
            if (column < 0) {
                return Optional.empty();
            }
            Feature.Copy newer = (Feature.Copy) all.get(column);
            scale /= newer.scale();
            offset = offset.minus(newer.offset().times(scale));
        }
        if (offset.abs() == 0) {
            return Optional.of(new Shift(column, scale, Complex.ZERO));
        }
        return constant < 0
                ? Optional.empty()
                : Optional.of(
                        new Shift(column, scale, offset.dividedBy(((Feature.Constant) all.get(constant)).value())));
    }
}
