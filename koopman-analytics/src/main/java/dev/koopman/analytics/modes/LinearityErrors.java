package dev.koopman.analytics.modes;

import dev.koopman.analytics.rounding.Cancellation;
import dev.koopman.api.data.DataSource;
import dev.koopman.api.fit.Execution;
import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.LinearAlgebra;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.model.KoopmanModel;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The running state of one eigenfunction's {@link Linearity}. Its error obeys e′ = λ e + (φ′ − λ φ − the input's term),
 * so no episode is ever held.
 */
final class LinearityErrors {
    private final Complex eigenvalue;
    private final Complex rate;
    private final boolean uneven;

    private double sum;
    private double weight;

    // The present episode. Sizes are in a unit near φ's own, so that their squares neither overflow nor vanish.
    private Complex error = Complex.ZERO;
    private double unit;
    private double largestSquare;
    private double squares;
    private double rounding;
    private double episodeWeight;
    private long pairs;

    private LinearityErrors(Complex eigenvalue, Complex rate, boolean uneven) {
        this.eigenvalue = eigenvalue;
        this.rate = rate;
        this.uneven = uneven;
    }

    /** Returns Q for each mode. A real model's conjugates are measured once, and so agree to the bit. */
    static double[] measure(KoopmanModel model, DataSource data, Execution execution) {
        LiftedPairs steps = new LiftedPairs(model, data, execution);
        List<Complex> values = steps.eigenvalues();
        List<Complex> rates = model.spectrum().continuousEigenvalues();
        List<Complex> own =
                model.dynamics().isContinuous() ? rates : model.spectrum().eigenvalues();
        boolean real = !model.schema().channels().complex();
        int[] measured = IntStream.range(0, values.size())
                .filter(j -> !real || own.get(j).imag() >= 0)
                .toArray();
        List<LinearityErrors> modes = IntStream.of(measured)
                .mapToObj(j -> new LinearityErrors(values.get(j), rates.get(j), steps.isUneven()))
                .toList();
        Matrix left = model.spectrum()
                .eigenfunctionCoefficients()
                .selectRows(measured)
                .transpose();
        LinearAlgebra algebra = execution.linearAlgebra();

        steps.read("following the eigenfunctions", batch -> {
            Matrix current = algebra.multiply(batch.current(), left);
            Matrix next = algebra.multiply(batch.next(), left);
            double[] rounding = Cancellation.roundingOf(batch.current(), left);
            for (int j = 0; j < measured.length; j++) {
                modes.get(j).add(batch, current, next, j, rounding[j] / Math.sqrt(current.rows()));
            }
        });

        double[] errors = new double[values.size()];
        int k = 0;
        for (int j = 0; j < errors.length; j++) {
            errors[j] = k < measured.length && measured[k] == j ? modes.get(k++).mean() : errors[j - 1];
        }
        return errors;
    }

    private void add(LiftedPairs.Batch batch, Matrix current, Matrix next, int column, double roundingNow) {
        for (int i = 0; i < current.rows(); i++) {
            if (batch.starts()[i]) {
                endEpisode();
                unit = roundingNow > 0 ? roundingNow : 1;
            }
            Complex value = current.entry(i, column).times(1 / unit);
            Complex after = next.entry(i, column).times(1 / unit);
            Complex factor = uneven ? rate.times(batch.durations()[i]).exp() : eigenvalue;
            error = factor.times(error).plus(after).minus(eigenvalue.times(value));
            double square = square(error);
            largestSquare = Double.isNaN(square) ? Double.POSITIVE_INFINITY : Math.max(largestSquare, square);
            squares += square(value);
            rounding = Math.max(rounding, roundingNow / unit);
            episodeWeight += batch.weights()[i];
            pairs++;
        }
    }

    private void endEpisode() {
        double size = pairs == 0 ? 0 : Math.sqrt(squares / (double) pairs);
        if (size > rounding && episodeWeight > 0) {
            double share = episodeWeight / (double) pairs;
            sum += share * Math.sqrt(largestSquare) / size;
            weight += share;
        }
        error = Complex.ZERO;
        largestSquare = 0;
        squares = 0;
        rounding = 0;
        episodeWeight = 0;
        pairs = 0;
    }

    private double mean() {
        endEpisode();
        return sum / weight;
    }

    private static double square(Complex value) {
        return value.real() * value.real() + value.imag() * value.imag();
    }
}
