package dev.koopman.differentiation;

import dev.koopman.api.matrix.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Sampled functions, and distances from their derivatives. */
final class Samples {
    private Samples() {}

    /** Returns times from 0 to about 1; uneven ones have steps that vary threefold. */
    static double[] times(int rows, boolean uneven) {
        return IntStream.range(0, rows)
                .mapToDouble(row -> (row + (uneven ? 0.35 * Math.sin(Math.PI / 2 * row) : 0)) / (rows - 1))
                .toArray();
    }

    static Matrix of(double[] times, DoubleUnaryOperator function) {
        return Matrix.columnOf(Arrays.stream(times).map(function).toArray());
    }

    static Matrix noisy(double[] times, DoubleUnaryOperator function, double deviation) {
        SplittableRandom random = new SplittableRandom(1);
        return of(times, t -> function.applyAsDouble(t) + deviation * random.nextGaussian());
    }

    static double largestError(Matrix found, Matrix expected) {
        return Arrays.stream(found.minus(expected).toColumnMajor())
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    static double rmsError(Matrix found, Matrix expected) {
        return found.minus(expected).norm() / Math.sqrt(found.rows());
    }
}
