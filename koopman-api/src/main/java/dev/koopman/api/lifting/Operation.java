package dev.koopman.api.lifting;

import java.util.function.DoubleBinaryOperator;

/** The arithmetic of a {@link Formula}, and of the observables {@code custom}, on a first operand a and any second one b. */
public enum Operation {
    /** a + b. */
    ADD(2, (a, b) -> a + b),
    /** a − b. */
    SUBTRACT(2, (a, b) -> a - b),
    /** a · b. */
    MULTIPLY(2, (a, b) -> a * b),
    /** a / b. */
    DIVIDE(2, (a, b) -> a / b),
    /** a to the power b. */
    POW(2, Math::pow),
    /** −a. */
    NEGATE(1, (a, b) -> -a),
    /** |a|. */
    ABS(1, (a, b) -> Math.abs(a)),
    /** −1, 0 or 1. */
    SIGN(1, (a, b) -> Math.signum(a)),
    /** The square root. */
    SQRT(1, (a, b) -> Math.sqrt(a)),
    /** The cube root. */
    CBRT(1, (a, b) -> Math.cbrt(a)),
    /** The exponential. */
    EXP(1, (a, b) -> Math.exp(a)),
    /** The natural logarithm. */
    LOG(1, (a, b) -> Math.log(a)),
    /** The decimal logarithm. */
    LOG10(1, (a, b) -> Math.log10(a)),
    /** The sine. */
    SIN(1, (a, b) -> Math.sin(a)),
    /** The cosine. */
    COS(1, (a, b) -> Math.cos(a)),
    /** The tangent. */
    TAN(1, (a, b) -> Math.tan(a)),
    /** The inverse sine. */
    ASIN(1, (a, b) -> Math.asin(a)),
    /** The inverse cosine. */
    ACOS(1, (a, b) -> Math.acos(a)),
    /** The inverse tangent. */
    ATAN(1, (a, b) -> Math.atan(a)),
    /** The angle of the point (b, a). */
    ATAN2(2, Math::atan2),
    /** The hyperbolic sine. */
    SINH(1, (a, b) -> Math.sinh(a)),
    /** The hyperbolic cosine. */
    COSH(1, (a, b) -> Math.cosh(a)),
    /** The hyperbolic tangent. */
    TANH(1, (a, b) -> Math.tanh(a)),
    /** a rounded down. */
    FLOOR(1, (a, b) -> Math.floor(a)),
    /** a rounded up. */
    CEIL(1, (a, b) -> Math.ceil(a)),
    /** The smaller of a and b. */
    MIN(2, Math::min),
    /** The larger of a and b. */
    MAX(2, Math::max);

    private final int operands;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas above hold no state.
    private final DoubleBinaryOperator function;

    Operation(int operands, DoubleBinaryOperator function) {
        this.operands = operands;
        this.function = function;
    }

    /** Returns 1 or 2. */
    public int operands() {
        return operands;
    }

    /** Returns its value. An operation of a single operand ignores b. */
    public double at(double a, double b) {
        return function.applyAsDouble(a, b);
    }
}
