package dev.koopman.differentiation;

import dev.koopman.api.differentiation.Differentiator;
import dev.koopman.api.differentiation.DifferentiatorProvider;
import dev.koopman.api.matrix.Matrix;
import dev.koopman.api.spec.Arguments;
import dev.koopman.api.spec.Capability;
import dev.koopman.api.spec.Declaration;
import dev.koopman.api.spec.DeclaredRecipe;
import dev.koopman.api.spec.Parameter;
import dev.koopman.api.spec.ValueType;
import java.util.OptionalInt;

/**
 * Finite differences: the slope of the polynomial through the {@code order + 1} samples around each one. On even times
 * the second-order formula is (x(k + 1) − x(k − 1)) / 2h. The error falls as h^order at the ends and at uneven times
 * too, and polynomials up to that degree are exact. Noise is amplified by about 1/h.
 *
 * <p>Fornberg, "Generation of finite difference formulas on arbitrarily spaced grids", Math. Comp. 51 (1988).
 */
public final class FiniteDifference extends DeclaredRecipe implements Differentiator {
    private static final Parameter<Integer> ORDER = Parameter.of(
            "order",
            ValueType.integer().where("that is 2 or 4", order -> order == 2 || order == 4),
            2,
            "the order of accuracy");
    private static final Declaration DECLARATION = Declaration.of(
                    "finite-difference", "central differences, one-sided at the ends; for clean data", ORDER)
            .supporting(Capability.UNEVEN_TIMES);

    private FiniteDifference(Arguments arguments) {
        super(arguments);
    }

    /** Returns differences of the second order. */
    public static FiniteDifference create() {
        return new FiniteDifference(DECLARATION.defaults());
    }

    /** Returns differences of order 2 or 4. */
    public static FiniteDifference ofOrder(int order) {
        return create().withOrder(order);
    }

    /** Returns this method with the order 2 or 4. An episode needs one row more than the order. */
    public FiniteDifference withOrder(int order) {
        return new FiniteDifference(arguments().with(ORDER, order));
    }

    @Override
    public int leastRows() {
        return arguments().get(ORDER) + 1;
    }

    @Override
    public OptionalInt reach() {
        return OptionalInt.of(leastRows() - 1);
    }

    @Override
    public Matrix estimate(Matrix values, double[] times) {
        int order = arguments().get(ORDER);
        return LocalPolynomials.differentiate(values, times, order + 1, order);
    }

    /** Offers {@code finite-difference} to the registry. It is public for the service loader, and not for calling. */
    public static final class Provider extends DifferentiatorProvider {
        /** For the service loader. */
        public Provider() {
            super(DECLARATION, FiniteDifference::new);
        }
    }
}
