package dev.koopman.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.koopman.api.error.Wording;
import dev.koopman.api.matrix.Matrix;
import java.util.function.Supplier;

/** Comparisons of numbers that say where they differ. NaN is close to nothing. */
final class Closeness {
    /** What two ways of computing one value may differ by: the rounding of some thousands of operations. */
    static final double ROUNDING = 1e-10;

    private Closeness() {}

    /** The tolerance is a share of the expected value, or of 1 if that is larger. */
    static void assertClose(double expected, double actual, double tolerance, Supplier<String> what) {
        if (!(Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected)))) {
            throw new AssertionError(what.get() + " is " + actual + ", and should be " + expected + " to within "
                    + Wording.number(tolerance));
        }
    }

    static void assertClose(Matrix expected, Matrix actual, double tolerance, String what) {
        assertEquals(expected.shape(), actual.shape(), "the shape of " + what);
        for (int row = 0; row < expected.rows(); row++) {
            for (int column = 0; column < expected.columns(); column++) {
                int i = row;
                int j = column;
                Supplier<String> place = () -> what + " in row " + (i + 1) + ", column " + (j + 1);
                assertClose(expected.get(i, j), actual.get(i, j), tolerance, place);
                assertClose(
                        expected.imag(i, j),
                        actual.imag(i, j),
                        tolerance,
                        () -> "the imaginary part of " + place.get());
            }
        }
    }
}
