package dev.koopman.differentiation;

import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.differentiation.DifferentiatorProvider;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.OptionalInt;

/**
 * The slope of the least-squares polynomial through a window of samples around each one. The samples near an end take
 * the slopes of the first or last window's polynomial. Polynomials up to the degree are exact, at uneven times too.
 *
 * <p>Savitzky and Golay, "Smoothing and differentiation of data by simplified least squares procedures", Anal. Chem. 36
 * (1964).
 */
public final class SavitzkyGolay extends DeclaredRecipe implements Differentiator {
    private static final Parameter<Integer> WINDOW = Parameter.of(
            "window",
            ValueType.integerFrom(3).where("that is odd", window -> window % 2 == 1),
            11,
            "the samples in each fit; more remove more noise, and more detail");
    private static final Parameter<Integer> DEGREE =
            Parameter.of("degree", ValueType.integerBetween(1, 20), 3, "the polynomials' degree, below the window");
    private static final Declaration DECLARATION = Declaration.of(
                    "savitzky-golay", "the slope of a polynomial fitted to a moving window", WINDOW, DEGREE)
            .supporting(Capability.UNEVEN_TIMES);

    private SavitzkyGolay(Arguments arguments) {
        super(arguments);
        int window = arguments.get(WINDOW);
        int degree = arguments.get(DEGREE);
        if (degree >= window) {
            throw new SpecException("savitzky-golay: a window of " + window + " samples is too short for the degree "
                    + degree + ". Raise the window or lower the degree.");
        }
    }

    /** Returns cubics over 11 samples. */
    public static SavitzkyGolay create() {
        return new SavitzkyGolay(DECLARATION.defaults());
    }

    /** Returns cubics over an odd number of samples, from 5 up. */
    public static SavitzkyGolay ofWindow(int window) {
        return create().withWindow(window);
    }

    /** Returns this method over an odd number of samples. It must exceed the degree, so lower that first. */
    public SavitzkyGolay withWindow(int samples) {
        return new SavitzkyGolay(arguments().with(WINDOW, samples));
    }

    /** Returns this method with another degree, from 1 to 20. It must be below the window, so widen that first. */
    public SavitzkyGolay withDegree(int degree) {
        return new SavitzkyGolay(arguments().with(DEGREE, degree));
    }

    @Override
    public int leastRows() {
        return arguments().get(WINDOW);
    }

    @Override
    public OptionalInt reach() {
        return OptionalInt.of(leastRows() - 1);
    }

    @Override
    public Matrix estimate(Matrix values, double[] times) {
        return LocalPolynomials.differentiate(
                values, times, arguments().get(WINDOW), arguments().get(DEGREE));
    }

    /** Offers {@code savitzky-golay} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends DifferentiatorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, SavitzkyGolay::new);
        }
    }
}
