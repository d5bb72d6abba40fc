package dev.koopman.analytics.search.strategy;

import dev.koopman.api.error.Wording;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Observables, as the few numbers that the automatic search varies.
 *
 * @param delays the earlier rows that enter linearly
 * @param scaled whether they are standardised
 * @param dictionary the nonlinear functions
 * @param size their degree or their count
 * @param reach the earlier rows that they span, at most {@code delays}
 * @param lag the rows between those that they see
 * @param sharpness each step halves the squared width of a Gaussian; 0 leaves it to the dictionary
 * @param seed seeds the functions that are random
 */
record ObservablesSettings(
        int delays, boolean scaled, Dictionary dictionary, int size, int reach, int lag, int sharpness, int seed) {
    /** The sharpness of a Gaussian that falls to 1/e over the typical distance of a row from the mean. */
    static final int UNIT_SHARPNESS = 6;

    enum Dictionary {
        NONE("identity"),
        POLYNOMIAL("polynomial"),
        GAUSSIAN("rbf"),
        THIN_PLATE("rbf"),
        FOURIER("fourier");

        final String provider;

        Dictionary(String provider) {
            this.provider = provider;
        }

        boolean hasWidth() {
            return this == GAUSSIAN || this == FOURIER;
        }

        boolean isRandom() {
            return this != NONE && this != POLYNOMIAL;
        }
    }

    /** Clears what has no effect, so that equal observables are equal records. */
    ObservablesSettings {
        size = dictionary == Dictionary.NONE ? 0 : size;
        reach = dictionary == Dictionary.NONE ? 0 : Math.min(reach, delays);
        lag = Math.max(1, Math.min(lag, reach));
        sharpness = dictionary.hasWidth() ? Math.max(0, sharpness) : 0;
        seed = dictionary.isRandom() ? seed : 0;
    }

    static ObservablesSettings linear(int delays, boolean scaled) {
        return new ObservablesSettings(delays, scaled, Dictionary.NONE, 0, 0, 1, 0, 0);
    }

    boolean isLinear() {
        return dictionary == Dictionary.NONE;
    }

    /** Functions that spanned all the delays go on doing so. */
    ObservablesSettings withDelays(int count) {
        return new ObservablesSettings(
                count, scaled, dictionary, size, reach == delays && reach > 0 ? count : reach, lag, sharpness, seed);
    }

    ObservablesSettings withDictionary(Dictionary kind, int newSize, int newSeed) {
        return new ObservablesSettings(delays, scaled, kind, newSize, reach, lag, sharpness, newSeed);
    }

    ObservablesSettings withReach(int rows, int newLag) {
        return new ObservablesSettings(delays, scaled, dictionary, size, rows, newLag, sharpness, seed);
    }

    ObservablesSettings withSharpness(int level) {
        return new ObservablesSettings(delays, scaled, dictionary, size, reach, lag, level, seed);
    }

    /** Returns about how many features it has. */
    double features(int states, int inputs) {
        double seen = seen(states, inputs);
        double added = size;
        if (dictionary == Dictionary.FOURIER) {
            added = 2.0 * size;
        } else if (dictionary == Dictionary.POLYNOMIAL) {
            added = 1;
            for (int degree = 1; degree <= size; degree++) {
                added *= (seen + degree) / degree;
            }
            added -= seen;
        }
        return states + (double) delays * (states + inputs) + added;
    }

    String spec(int states, int inputs) {
        String linear = rows(delays, 1, inputs > 0);
        if (isLinear()) {
            return linear;
        }
        String functions = rows(reach / lag, lag, inputs > 0) + " | " + functions(seen(states, inputs));
        return reach == delays && lag == 1 ? functions : "(" + linear + ") + (" + functions + ")";
    }

    private double seen(int states, int inputs) {
        int earlier = reach / lag;
        return states + (double) earlier * (states + inputs);
    }

    /** Squared distances between standardised rows grow with the values in a row, so the rate falls with them. */
    private String functions(double values) {
        double rate = Math.scalb(1 / values, sharpness - UNIT_SHARPNESS);
        String rest = seed == 0 ? ")" : ", seed=" + seed + ")";
        return switch (dictionary) {
            case POLYNOMIAL -> "polynomial(degree=" + size + ")";
            case THIN_PLATE -> "rbf(kind=thin-plate, count=" + size + rest;
            case FOURIER -> "fourier(count=" + size + (sharpness == 0 ? "" : ", gamma=" + rounded(rate)) + rest;
            default -> "rbf(count=" + size + (sharpness == 0 ? "" : ", shape=" + rounded(Math.sqrt(rate))) + rest;
        };
    }

    private static String rounded(double value) {
        return Wording.exact(BigDecimal.valueOf(value).round(new MathContext(2)).doubleValue());
    }

    /** Standardising comes after the delays, so that it takes in the past inputs too. */
    private String rows(int count, int step, boolean inputs) {
        if (count == 0) {
            return scaled ? "standardize" : "identity";
        }
        return "delay(count=" + count + (step > 1 ? ", lag=" + step : "") + (inputs ? ", inputs=true)" : ")")
                + (scaled ? " | standardize" : "");
    }
}
