package dev.koopman.analytics.search;

/**
 * Observables, as the few numbers that the automatic search varies.
 *
 * @param delays the earlier rows that enter linearly
 * @param scaled whether they are standardised
 * @param dictionary the nonlinear functions
 * @param size their degree or their count
 * @param reach the earlier rows that they span, at most {@code delays}
 * @param lag the rows between those that they see
 * @param seed seeds the functions that are random
 */
record Basis(int delays, boolean scaled, Dictionary dictionary, int size, int reach, int lag, int seed) {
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

        boolean isRandom() {
            return this != NONE && this != POLYNOMIAL;
        }
    }

    /** Clears what has no effect, so that equal observables are equal records. */
    Basis {
        size = dictionary == Dictionary.NONE ? 0 : size;
        reach = dictionary == Dictionary.NONE ? 0 : Math.min(reach, delays);
        lag = Math.max(1, Math.min(lag, reach));
        seed = dictionary.isRandom() ? seed : 0;
    }

    static Basis linear(int delays, boolean scaled) {
        return new Basis(delays, scaled, Dictionary.NONE, 0, 0, 1, 0);
    }

    boolean isLinear() {
        return dictionary == Dictionary.NONE;
    }

    /** Functions that spanned all the delays go on doing so. */
    Basis withDelays(int count) {
        return new Basis(count, scaled, dictionary, size, reach == delays && reach > 0 ? count : reach, lag, seed);
    }

    Basis withDictionary(Dictionary kind, int newSize, int newSeed) {
        return new Basis(delays, scaled, kind, newSize, reach, lag, newSeed);
    }

    Basis withReach(int rows, int newLag) {
        return new Basis(delays, scaled, dictionary, size, rows, newLag, seed);
    }

    /** Returns about how many features it has. */
    double features(int states, int inputs) {
        double seen = states + (double) (reach / lag) * (states + inputs);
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

    String spec(boolean inputs) {
        String linear = rows(delays, 1, inputs);
        if (isLinear()) {
            return linear;
        }
        String seeded = seed == 0 ? ")" : ", seed=" + seed + ")";
        String functions = rows(reach / lag, lag, inputs) + " | "
                + switch (dictionary) {
                    case POLYNOMIAL -> "polynomial(degree=" + size + ")";
                    case THIN_PLATE -> "rbf(kind=thin-plate, count=" + size + seeded;
                    default -> dictionary.provider + "(count=" + size + seeded;
                };
        return reach == delays && lag == 1 ? functions : "(" + linear + ") + (" + functions + ")";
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
