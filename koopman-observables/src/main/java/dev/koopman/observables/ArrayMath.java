package dev.koopman.observables;

/**
 * The elementary functions that dominate a lifting's cost, over the first {@code count} values of an array. Each
 * reduces its argument to a short interval and sums a Taylor series there, and leaves unusual arguments to {@link Math}.
 * A result is within two units in the last place of that class's, and does not depend on its place in the array.
 *
 * <p>The arithmetic is in loops without branches or bit operations, which the JIT compiler turns into vector
 * instructions; measure after any change to them. They avoid {@link Math#fma}, which is very slow on a processor without it. An instance
 * owns scratch space, so one thread uses it.
 */
final class ArrayMath {
    /** ln 2 as a sum, whose first term is short enough to be multiplied by an exponent without rounding. */
    private static final double LN2_HIGH = 0x1.62e42feep-1;

    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

    /** π/2 as a sum, whose first two terms can be multiplied by up to 2²⁰ without rounding. */
    private static final double QUARTER_HIGH = 0x1.921fb544p0;

    private static final double QUARTER_MIDDLE = 0x1.0b4611a6p-34;
    private static final double QUARTER_LOW = 0x1.3198a2e037073p-69;
    private static final double LARGEST_ANGLE = 1e6;

    /** A reduced angle below this has lost digits to the rounding of π, or is a zero whose sign matters. */
    private static final double SMALLEST_REST = 1e-12;

    /** Up to here, an exponential is a normal number. */
    private static final double LARGEST_POWER = 708;

    /** Below here, an exponential is zero. */
    private static final double VANISHING_POWER = -746;

    /** Adding this rounds to a whole number, which then stands in the lowest bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final int FRACTION_BITS = 52;
    private static final long MIN_NORMAL_BITS = Double.doubleToRawLongBits(Double.MIN_NORMAL);
    private static final long INFINITY_BITS = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
    private static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);
    private static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

    private double[] whole = {};
    private double[] rest = {};
    private double[] first = {};
    private double[] second = {};

    /** Replaces each x by eˣ = 2ᵏ eʳ, where x = k ln 2 + r. */
    void exp(double[] values, int count) {
        reserve(count);
        splitByLn2(values, whole, rest, count);
        expSeries(rest, first, count);
        double[] powers = whole;
        double[] series = first;
        for (int i = 0; i < count; i++) {
            double x = values[i];
            if (Math.abs(x) <= LARGEST_POWER) {
                long shift = Double.doubleToRawLongBits(powers[i]) << FRACTION_BITS;
                values[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(series[i]) + shift);
            } else {
                values[i] = x < VANISHING_POWER ? 0 : Math.exp(x);
            }
        }
    }

    /** Replaces each x by ln x = k ln 2 + 2 artanh(f / (2 + f)), where x = 2ᵏ (1 + f). */
    void log(double[] values, int count) {
        reserve(count);
        double[] exponents = whole;
        for (int i = 0; i < count; i++) {
            long bits = Double.doubleToRawLongBits(values[i]);
            if (bits >= MIN_NORMAL_BITS && bits < INFINITY_BITS) {
                long exponent = (bits - ROOT_HALF_BITS) >> FRACTION_BITS;
                exponents[i] = Double.longBitsToDouble(ROUNDER_BITS + exponent) - ROUNDER;
                values[i] = Double.longBitsToDouble(bits - (exponent << FRACTION_BITS));
            } else {
                exponents[i] = Math.log(values[i]) / (LN2_HIGH + LN2_LOW);
                values[i] = 1;
            }
        }
        logRatio(values, rest, count);
        logSeries(rest, first, count);
        logSum(exponents, rest, first, values, count);
    }

    /** Replaces each angle x = k π/2 + r by its sine, and writes its cosine to another array. */
    void sinCos(double[] values, double[] cosines, int count) {
        reserve(count);
        splitByQuarters(values, whole, rest, count);
        sinSeries(rest, first, count);
        cosSeries(rest, second, count);
        turn(whole, first, second, cosines, count);
        double[] rests = rest;
        double[] sines = first;
        for (int i = 0; i < count; i++) {
            double x = values[i];
            if (Math.abs(x) <= LARGEST_ANGLE && Math.abs(rests[i]) >= SMALLEST_REST) {
                values[i] = sines[i];
            } else {
                values[i] = Math.sin(x);
                cosines[i] = Math.cos(x);
            }
        }
    }

    private void reserve(int count) {
        if (whole.length < count) {
            whole = new double[count];
            rest = new double[count];
            first = new double[count];
            second = new double[count];
        }
    }

    /** Leaves k + {@link #ROUNDER} and r. */
    private static void splitByLn2(double[] x, double[] rounded, double[] r, int count) {
        for (int i = 0; i < count; i++) {
            double shifted = x[i] * (1 / (LN2_HIGH + LN2_LOW)) + ROUNDER;
            double k = shifted - ROUNDER;
            r[i] = x[i] - k * LN2_HIGH - k * LN2_LOW;
            rounded[i] = shifted;
        }
    }

    private static void expSeries(double[] rests, double[] sums, int count) {
        for (int i = 0; i < count; i++) {
            double r = rests[i];
            double sum = 1.0 / 39_916_800 + r * (1.0 / 479_001_600 + r * (1.0 / 6_227_020_800L));
            sum = 1.0 / 5040 + r * (1.0 / 40_320 + r * (1.0 / 362_880 + r * (1.0 / 3_628_800 + r * sum)));
            sum = 1.0 / 24 + r * (1.0 / 120 + r * (1.0 / 720 + r * sum));
            sums[i] = 1 + r * (1 + r * (1.0 / 2 + r * (1.0 / 6 + r * sum)));
        }
    }

    private static void logRatio(double[] mantissas, double[] ratios, int count) {
        for (int i = 0; i < count; i++) {
            ratios[i] = (mantissas[i] - 1) / (mantissas[i] + 1);
        }
    }

    /** Leaves 2 artanh(s) / s − 2. */
    private static void logSeries(double[] ratios, double[] sums, int count) {
        for (int i = 0; i < count; i++) {
            double z = ratios[i] * ratios[i];
            double sum = 2.0 / 11 + z * (2.0 / 13 + z * (2.0 / 15 + z * (2.0 / 17 + z * (2.0 / 19))));
            sums[i] = z * (2.0 / 3 + z * (2.0 / 5 + z * (2.0 / 7 + z * (2.0 / 9 + z * sum))));
        }
    }

    /** As 2s = f − s f, the leading term is the exact f. */
    private static void logSum(double[] exponents, double[] ratios, double[] sums, double[] values, int count) {
        for (int i = 0; i < count; i++) {
            double f = values[i] - 1;
            values[i] = exponents[i] * (LN2_HIGH + LN2_LOW) + (f - ratios[i] * (f - sums[i]));
        }
    }

    private static void splitByQuarters(double[] x, double[] quarters, double[] r, int count) {
        for (int i = 0; i < count; i++) {
            double k = x[i] * (2 / Math.PI) + ROUNDER - ROUNDER;
            r[i] = x[i] - k * QUARTER_HIGH - k * QUARTER_MIDDLE - k * QUARTER_LOW;
            quarters[i] = k - (k + 4 * ROUNDER - 4 * ROUNDER);
        }
    }

    private static void sinSeries(double[] rests, double[] sines, int count) {
        for (int i = 0; i < count; i++) {
            double r = rests[i];
            double z = r * r;
            double sum = -1.0 / 39_916_800 + z * (1.0 / 6_227_020_800L + z * (-1.0 / 1_307_674_368_000L));
            sines[i] = r + r * z * (-1.0 / 6 + z * (1.0 / 120 + z * (-1.0 / 5040 + z * (1.0 / 362_880 + z * sum))));
        }
    }

    private static void cosSeries(double[] rests, double[] cosines, int count) {
        for (int i = 0; i < count; i++) {
            double z = rests[i] * rests[i];
            double sum = 1.0 / 479_001_600 + z * (-1.0 / 87_178_291_200L + z * (1.0 / 20_922_789_888_000L));
            sum = -1.0 / 720 + z * (1.0 / 40_320 + z * (-1.0 / 3_628_800 + z * sum));
            cosines[i] = 1 + z * (-1.0 / 2 + z * (1.0 / 24 + z * sum));
        }
    }

    /** Turns by q quarters, from −2 to 2, whose cosine is 1 − |q| and whose sine is q (2 − |q|). */
    private static void turn(double[] quarters, double[] sines, double[] cosines, double[] turned, int count) {
        for (int i = 0; i < count; i++) {
            double along = 1 - Math.abs(quarters[i]);
            double across = quarters[i] * (1 + along);
            double sine = sines[i];
            double cosine = cosines[i];
            turned[i] = along * cosine - across * sine;
            sines[i] = along * sine + across * cosine;
        }
    }
}
