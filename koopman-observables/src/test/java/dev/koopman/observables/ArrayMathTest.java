package dev.koopman.observables;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ArrayMathTest {
    private final ArrayMath math = new ArrayMath();

    @Property(seed = "1", tries = 200)
    void argumentsOfEverydaySizeGiveTheValuesOfMath(
            @ForAll @IntRange(min = -30, max = 24) int exponent, @ForAll long seed) {
        requireAgreement(new SplittableRandom(seed)
                .doubles(500, -1, 1)
                .flatMap(x -> DoubleStream.of(Math.scalb(x, exponent), 1 + Math.scalb(x, exponent)))
                .toArray());
    }

    @Property(seed = "1", tries = 20)
    void anyBitsGiveTheValuesOfMath(@ForAll long seed) {
        requireAgreement(new SplittableRandom(seed)
                .longs(1000)
                .mapToDouble(Double::longBitsToDouble)
                .toArray());
    }

    @Example
    void anglesNextToAZeroKeepTheirRelativeAccuracy() {
        requireAgreement(IntStream.range(0, 5000)
                .mapToDouble(k -> (k < 2500 ? k : 127 * k) * (Math.PI / 2))
                .flatMap(x -> DoubleStream.of(x, Math.nextUp(x), x + 2e-12, x + Math.PI / 4))
                .toArray());
    }

    @Example
    void zerosInfinitiesAndTheEndsOfTheRangeGiveTheValuesOfMath() {
        requireAgreement(DoubleStream.concat(
                        DoubleStream.of(0, Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE, Double.NaN),
                        DoubleStream.of(1, Math.sqrt(0.5), Math.sqrt(2), 708, 709.78, 709.79, 745.13, 746, 1e6))
                .flatMap(x -> DoubleStream.of(Math.nextDown(x), x, Math.nextUp(x)))
                .flatMap(x -> DoubleStream.of(x, -x))
                .toArray());
    }

    @Example
    void valuesBeyondTheCountAreLeftAlone() {
        double[] values = {0, 7};
        double[] cosines = {7, 7};
        math.exp(values, 1);
        math.log(values, 1);
        math.sinCos(values, cosines, 1);
        assertThat(values).containsExactly(0, 7);
        assertThat(cosines).containsExactly(1, 7);
    }

    private void requireAgreement(double[] arguments) {
        double[] exponentials = arguments.clone();
        double[] logarithms = arguments.clone();
        double[] sines = arguments.clone();
        double[] cosines = new double[arguments.length];
        math.exp(exponentials, arguments.length);
        math.log(logarithms, arguments.length);
        math.sinCos(sines, cosines, arguments.length);
        assertThat(misses(arguments, exponentials, StrictMath::exp)).as("exp").isEmpty();
        assertThat(misses(arguments, logarithms, StrictMath::log)).as("log").isEmpty();
        assertThat(misses(arguments, sines, StrictMath::sin)).as("sin").isEmpty();
        assertThat(misses(arguments, cosines, StrictMath::cos)).as("cos").isEmpty();
    }

    /** Returns the arguments whose value is over two units off, or is not the very zero, infinity or NaN expected. */
    private static double[] misses(double[] arguments, double[] values, DoubleUnaryOperator function) {
        double[] expected = Arrays.stream(arguments).map(function).toArray();
        return IntStream.range(0, arguments.length)
                .filter(i -> (expected[i] == 0 || !Double.isFinite(expected[i]))
                        ? Double.compare(values[i], expected[i]) != 0
                        : !(Math.abs(values[i] - expected[i]) <= 2 * Math.ulp(expected[i])))
                .mapToDouble(i -> arguments[i])
                .toArray();
    }
}
