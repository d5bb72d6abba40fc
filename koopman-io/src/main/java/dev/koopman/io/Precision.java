package dev.koopman.io;

import java.util.function.DoubleUnaryOperator;

/** How finely times were recorded, judged by their digits: to so many decimals, significant digits, or as floats. */
final class Precision implements DoubleUnaryOperator {
    private static final int MOST_DECIMALS = 13;

    private int decimals;
    private int digits = 1;
    private boolean floats = true;

    Precision(Times times) {
        times.forEach((episode, row, previous, time) -> {
            floats &= time == (float) time;
            if (time != 0 && digits < MOST_DECIMALS) {
                int own = 0;
                int whole = magnitude(time);
                for (double scaled = time; whole + own < MOST_DECIMALS && !isWhole(scaled); scaled *= 10) {
                    own++;
                }
                decimals = Math.max(decimals, own);
                digits = Math.max(digits, whole + own);
            }
        });
    }

    /** Returns the value of the last digit of a time. */
    @Override
    public double applyAsDouble(double time) {
        double binary = floats ? Math.ulp((float) time) : Math.ulp(time);
        if (digits >= MOST_DECIMALS) {
            return binary;
        }
        return Math.max(binary, Math.pow(10, time == 0 ? -decimals : Math.max(-decimals, magnitude(time) - digits)));
    }

    private static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) <= 16 * Math.ulp(value);
    }

    /** Returns the digits before the point, or less the zeros after it. */
    private static int magnitude(double time) {
        return (int) Math.floor(Math.log10(Math.abs(time))) + 1;
    }
}
