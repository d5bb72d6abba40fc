package dev.koopman.api.numerics;

/** Tells variation from rounding. */
public final class Rounding {
    /** A few operations, such as a change of units or a mean, leave a constant this many steps of a double apart. */
    private static final int DOUBLE_STEPS = 8;

    private Rounding() {}

    /**
     * Returns whether values between these bounds are one value but for rounding: a few steps of a double, or one step
     * of the floats that they were stored as.
     */
    public static boolean isConstant(double minimum, double maximum) {
        return maximum - minimum <= DOUBLE_STEPS * Math.ulp(Math.max(Math.abs(minimum), Math.abs(maximum)))
                || ((float) minimum == minimum && Math.nextUp((float) minimum) == maximum);
    }
}
