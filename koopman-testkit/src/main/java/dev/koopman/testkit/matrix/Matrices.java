package dev.koopman.testkit.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.api.matrix.Complex;
import dev.koopman.api.matrix.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Test matrices and comparisons that use no backend, so that they can judge one. */
public final class Matrices {
    /** A few hundred roundings: what a backward-stable method may lose at the sizes of these tests. */
    public static final double ROUNDING = 1e-13;

    private Matrices() {}

    public static Matrix random(int rows, int columns, boolean complex, long seed) {
        Random random = new Random(seed);
        return complex
                ? Matrix.ofComplex(rows, columns, (i, j) -> new Complex(random.nextGaussian(), random.nextGaussian()))
                : Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    /** Returns a product of three random reflections. */
    public static Matrix unitary(int size, boolean complex, long seed) {
        Matrix q = Matrix.identity(size);
        for (int k = 0; k < 3; k++) {
            Matrix v = random(size, 1, complex, 3 * seed + k);
            q = q.minus(product(product(q, v), v.adjoint()).times(2 / (v.norm() * v.norm())));
        }
        return q;
    }

    /** Returns values that fall evenly on a logarithmic scale from 10^from to 10^to. */
    public static double[] graded(int count, double from, double to) {
        return IntStream.range(0, count)
                .mapToDouble(k -> Math.pow(10, from + (to - from) * k / (count - 1)))
                .toArray();
    }

    /** Returns the A of a model with delays: a first row that reads its own and the inputs' past, and two shifts. */
    public static Matrix delayShift(int stateDelays, int inputDelays) {
        Matrix first = random(1, stateDelays + inputDelays, false, 5).times(0.2);
        return Matrix.of(first.columns(), first.columns(), (i, j) -> {
            if (i == 0) {
                return first.get(0, j);
            }
            return i == j + 1 && i != stateDelays ? 1 : 0;
        });
    }

    public static Matrix diagonal(List<Complex> values) {
        return Matrix.ofComplex(values.size(), values.size(), (i, j) -> i == j ? values.get(i) : Complex.ZERO);
    }

    /** Multiplies by the definition. */
    public static Matrix product(Matrix first, Matrix... rest) {
        Matrix result = first;
        for (Matrix next : rest) {
            Matrix left = result;
            result = Matrix.ofComplex(left.rows(), next.columns(), (i, j) -> entryOfProduct(left, next, i, j));
            result = left.isComplex() || next.isComplex() ? result : result.realPart();
        }
        return result;
    }

    public static Matrix gram(Matrix a) {
        return product(a.adjoint(), a);
    }

    public static void assertClose(Matrix actual, Matrix expected) {
        assertClose(actual, expected, ROUNDING);
    }

    public static void assertClose(Matrix actual, Matrix expected, double relativeError) {
        assertThat(actual.shape()).isEqualTo(expected.shape());
        assertThat(actual.isFinite()).isTrue();
        assertThat(actual.minus(expected).norm()).isLessThanOrEqualTo(relativeError * expected.norm());
    }

    public static void assertOrthonormal(Matrix q) {
        assertClose(gram(q), Matrix.identity(q.columns()));
    }

    /** Matches each expected value with the nearest actual one that is left. */
    public static void assertSameValues(List<Complex> actual, List<Complex> expected, double error) {
        assertThat(actual).hasSameSizeAs(expected);
        List<Complex> left = new ArrayList<>(actual);
        for (Complex value : expected) {
            Complex nearest = Collections.min(
                    left, Comparator.comparingDouble(other -> other.minus(value).abs()));
            assertThat(nearest.minus(value).abs())
                    .as("the distance to %s", value)
                    .isLessThanOrEqualTo(error);
            left.remove(nearest);
        }
    }

    private static Complex entryOfProduct(Matrix a, Matrix b, int i, int j) {
        double real = 0;
        double imag = 0;
        for (int k = 0; k < a.columns(); k++) {
            real += a.get(i, k) * b.get(k, j) - a.imag(i, k) * b.imag(k, j);
            imag += a.get(i, k) * b.imag(k, j) + a.imag(i, k) * b.get(k, j);
        }
        return new Complex(real, imag);
    }
}
