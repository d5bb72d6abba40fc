package dev.koopman.regression;

import dev.koopman.api.error.SpecException;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.Spec;
import dev.koopman.api.spec.ValueType;
import dev.koopman.regression.kernel.KernelFunction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    private static final Parameter<Double> LENGTH_SCALE =
            Parameter.optional("lengthScale", ValueType.positive(), "in the state's units");
    private static final Parameter<Double> NU = Parameter.of(
            "nu",
            ValueType.number().where("among 0.5, 1.5 and 2.5", List.of(0.5, 1.5, 2.5)::contains),
            1.5,
            "the smoothness");
    private static final Parameter<Integer> DEGREE =
            Parameter.of("degree", ValueType.integerBetween(1, 100), 2, "the power");
    private static final Parameter<Double> OFFSET =
            Parameter.of("offset", ValueType.nonNegative(), 1.0, "what is added to the inner product");
    private static final Parameter<String> NAME =
            Parameter.required("name", ValueType.text(), "what the user calls it");

    private static final Declaration GAUSSIAN = Declaration.of("gaussian", "exp(−r² / 2l²)", LENGTH_SCALE);
    private static final Declaration MATERN = Declaration.of("matern", "rougher than the Gaussian", LENGTH_SCALE, NU);
    private static final Declaration POLYNOMIAL =
            Declaration.of("polynomial", "(offset + x · y / l²)^degree", DEGREE, OFFSET, LENGTH_SCALE);
    private static final Declaration LINEAR = Declaration.of("linear", "x · y");

    /** How a user's function prints. */
    private static final Declaration LAMBDA = Declaration.of("lambda", "Java code", NAME);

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
    final KernelFunction function;

    Kernel(Arguments arguments) {
        this(arguments, named(arguments));
    }

    private Kernel(Arguments arguments, KernelFunction function) {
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

    private static KernelFunction named(Arguments arguments) {
        Declaration kind = arguments.declaration();
        if (kind.equals(LAMBDA)) {
            throw new SpecException("kdmd: the kernel " + arguments
                    + " is Java code, which a spec cannot hold: pass it to Kernel.ofFunction");
        }
        return new KdmdKernel.BuiltIn(arguments);
    }

    static boolean takesScaleFromData(Arguments arguments) {
        return !arguments.declaration().equals(LINEAR) && !numbers(arguments).containsKey(LENGTH_SCALE.name());
    }

    /** Returns the parameters of a built-in kernel, by name. */
    static Map<String, Double> numbers(Arguments arguments) {
        Declaration kind = arguments.declaration();
        Map<String, Double> numbers = new LinkedHashMap<>();
        arguments.find(LENGTH_SCALE).ifPresent(scale -> numbers.put(LENGTH_SCALE.name(), scale));
        if (kind.equals(POLYNOMIAL)) {
            numbers.putIfAbsent(LENGTH_SCALE.name(), 1.0);
            numbers.put(DEGREE.name(), (double) arguments.get(DEGREE));
            numbers.put(OFFSET.name(), arguments.get(OFFSET));
        } else if (kind.equals(MATERN)) {
            numbers.put(NU.name(), arguments.get(NU));
        }
        return numbers;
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
