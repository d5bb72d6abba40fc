package dev.koopman.regression;

import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.spec.ValueType;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The kernel k(x, y) of a {@link Kdmd}. Below, r is the distance between two states, and l the length scale. A setting
 * that a kernel does not have is refused with a {@link dev.koopman.api.error.SpecException}. Immutable.
 *
 * <pre>{@code
 * Kdmd.ofKernel(Kernel.matern().withLengthScale(2).withNu(2.5))
 * }</pre>
 */
public final class Kernel {
    static final Parameter<Double> LENGTH_SCALE =
            Parameter.optional("lengthScale", ValueType.positive(), "in the state's units");
    static final Parameter<Double> NU = Parameter.of(
            "nu",
            ValueType.number().where("among 0.5, 1.5 and 2.5", List.of(0.5, 1.5, 2.5)::contains),
            1.5,
            "the smoothness");
    static final Parameter<Integer> DEGREE = Parameter.of("degree", ValueType.integerBetween(1, 100), 2, "the power");
    static final Parameter<Double> OFFSET =
            Parameter.of("offset", ValueType.nonNegative(), 1.0, "what is added to the inner product");
    private static final Parameter<String> NAME =
            Parameter.required("name", ValueType.text(), "what the user calls it");

    private static final Declaration GAUSSIAN = Declaration.of("gaussian", "exp(−r² / 2l²)", LENGTH_SCALE);
    static final Declaration MATERN = Declaration.of("matern", "rougher than the Gaussian", LENGTH_SCALE, NU);
    static final Declaration POLYNOMIAL =
            Declaration.of("polynomial", "(offset + x · y / l²)^degree", DEGREE, OFFSET, LENGTH_SCALE);
    static final Declaration LINEAR = Declaration.of("linear", "x · y");

    /** How a user's function prints. */
    static final Declaration LAMBDA = Declaration.of("lambda", "Java code", NAME);

    static final ValueType<Arguments> TYPE = ValueType.of(
            "gaussian(lengthScale=), matern(lengthScale=, nu=), polynomial(degree=, offset=, lengthScale=) or linear",
            spec -> spec instanceof Spec.Call call
                    ? Stream.of(GAUSSIAN, MATERN, POLYNOMIAL, LINEAR, LAMBDA)
                            .filter(kernel -> kernel.name().equals(call.name()))
                            .findFirst()
                            .map(kernel -> kernel.bind(call))
                    : Optional.empty(),
            Arguments::spec);

    final Arguments arguments;
    final KdmdKernel function;

    Kernel(Arguments arguments) {
        this(arguments, new KdmdKernel.BuiltIn(arguments));
    }

    private Kernel(Arguments arguments, KdmdKernel function) {
        this.arguments = arguments;
        this.function = function;
    }

    /** Returns exp(−r² / 2l²). Unless it is given, l is the root mean square distance between two rows. */
    public static Kernel gaussian() {
        return new Kernel(GAUSSIAN.defaults());
    }

    /** Returns the Matérn kernel, which is rougher than the Gaussian and finds its l likewise. Its ν is 1.5. */
    public static Kernel matern() {
        return new Kernel(MATERN.defaults());
    }

    /** Returns (offset + x · y / l²)^degree, whose features are the monomials. The degree is 2, and the rest are 1. */
    public static Kernel polynomial() {
        return new Kernel(POLYNOMIAL.defaults());
    }

    /** Returns x · y, which gives the eigenvalues of DMD. */
    public static Kernel linear() {
        return new Kernel(LINEAR.defaults());
    }

    /**
     * Returns a kernel of your own. A model that holds code cannot be saved, and its spec does not parse back.
     *
     * @param function a symmetric, positive semi-definite function of two states; threads share it
     */
    public static Kernel ofFunction(String name, ToDoubleBiFunction<double[], double[]> function) {
        return new Kernel(LAMBDA.defaults().with(NAME, name), new KdmdKernel.Own(name, function));
    }

    /** Returns this Gaussian, Matérn or polynomial kernel with l, in the units of the observables that feed it. */
    public Kernel withLengthScale(double lengthScale) {
        return new Kernel(arguments.with(LENGTH_SCALE, lengthScale));
    }

    /** Returns this Matérn kernel with the smoothness ν = 0.5, 1.5 or 2.5. */
    public Kernel withNu(double nu) {
        return new Kernel(arguments.with(NU, nu));
    }

    /** Returns this polynomial kernel with another degree, from 1 to 100. */
    public Kernel withDegree(int degree) {
        return new Kernel(arguments.with(DEGREE, degree));
    }

    /** Returns this polynomial kernel with another offset. At 0 it has the monomials of its own degree alone. */
    public Kernel withOffset(double offset) {
        return new Kernel(arguments.with(OFFSET, offset));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Kernel that
                && arguments.spec().equals(that.arguments.spec())
                && (function instanceof KdmdKernel.BuiltIn || function.equals(that.function));
    }

    @Override
    public int hashCode() {
        return arguments.spec().hashCode();
    }

    /** Returns the kernel as a spec writes it, such as {@code gaussian(lengthScale=2)}. */
    @Override
    public String toString() {
        return arguments.toString();
    }
}
