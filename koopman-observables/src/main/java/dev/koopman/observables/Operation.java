package dev.koopman.observables;

import java.util.function.DoubleBinaryOperator;

/** The arithmetic that an expression may use. One of a single operand ignores the second. */
enum Operation {
    ADD(2, (a, b) -> a + b),
    SUBTRACT(2, (a, b) -> a - b),
    MULTIPLY(2, (a, b) -> a * b),
    DIVIDE(2, (a, b) -> a / b),
    POW(2, Math::pow),
    NEGATE(1, (a, b) -> -a),
    ABS(1, (a, b) -> Math.abs(a)),
    SIGN(1, (a, b) -> Math.signum(a)),
    SQRT(1, (a, b) -> Math.sqrt(a)),
    CBRT(1, (a, b) -> Math.cbrt(a)),
    EXP(1, (a, b) -> Math.exp(a)),
    LOG(1, (a, b) -> Math.log(a)),
    LOG10(1, (a, b) -> Math.log10(a)),
    SIN(1, (a, b) -> Math.sin(a)),
    COS(1, (a, b) -> Math.cos(a)),
    TAN(1, (a, b) -> Math.tan(a)),
    ASIN(1, (a, b) -> Math.asin(a)),
    ACOS(1, (a, b) -> Math.acos(a)),
    ATAN(1, (a, b) -> Math.atan(a)),
    ATAN2(2, Math::atan2),
    SINH(1, (a, b) -> Math.sinh(a)),
    COSH(1, (a, b) -> Math.cosh(a)),
    TANH(1, (a, b) -> Math.tanh(a)),
    FLOOR(1, (a, b) -> Math.floor(a)),
    CEIL(1, (a, b) -> Math.ceil(a)),
    MIN(2, Math::min),
    MAX(2, Math::max);

    private final int operands;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas above hold no state.
    private final DoubleBinaryOperator function;

    Operation(int operands, DoubleBinaryOperator function) {
        this.operands = operands;
        this.function = function;
    }

    int operands() {
        return operands;
    }

    double at(double a, double b) {
        return function.applyAsDouble(a, b);
    }

    /** Works on the first {@code count} values of whole columns. The commonest operations have loops of their own. */
    void apply(double[] a, double[] b, double[] result, int count) {
        switch (this) {
            case ADD, SUBTRACT -> {
                double sign = this == ADD ? 1 : -1;
                for (int i = 0; i < count; i++) {
                    result[i] = a[i] + sign * b[i];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < count; i++) {
                    result[i] = a[i] * b[i];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    result[i] = function.applyAsDouble(a[i], b[i]);
                }
            }
        }
    }
}
