package dev.koopman.observables;

import dev.koopman.api.lifting.Formula;
import dev.koopman.api.lifting.Operation;

/** What a network's layer applies to each of its sums. Each is finite, with a finite derivative, for every finite sum. */
enum Activation {
    RELU,
    SIGMOID,
    TANH,
    SWISH,
    ELU,
    MISH,
    LINEAR;

    double at(double x) {
        return switch (this) {
            case RELU -> Math.max(x, 0);
            case SIGMOID -> sigmoid(x);
            case TANH -> Math.tanh(x);
            case SWISH -> x * sigmoid(x);
            case ELU -> x > 0 ? x : Math.expm1(x);
            case MISH -> x * tanhOfSoftplus(x);
            case LINEAR -> x;
        };
    }

    double derivative(double x) {
        return switch (this) {
            case RELU -> x > 0 ? 1 : 0;
            case SIGMOID -> sigmoid(x) * sigmoid(-x);
            case TANH -> 4 * sigmoid(2 * x) * sigmoid(-2 * x);
            case SWISH -> sigmoid(x) * (1 + x * sigmoid(-x));
            case ELU -> x > 0 ? 1 : Math.exp(x);
            case MISH -> {
                double gate = tanhOfSoftplus(x);
                yield gate + x * (1 - gate * gate) * sigmoid(x);
            }
            case LINEAR -> 1;
        };
    }

    Formula formula(Formula x) {
        return switch (this) {
            case RELU -> x.apply(Operation.MAX, 0);
            case SIGMOID ->
                x.apply(Operation.NEGATE).apply(Operation.EXP).plus(1).apply(Operation.POW, -1);
            case TANH -> x.apply(Operation.TANH);
            case SWISH -> x.times(SIGMOID.formula(x));
            case ELU -> x.apply(Operation.MIN, 0).apply(Operation.EXP).plus(-1).apply(Operation.ADD, RELU.formula(x));
            case MISH ->
                x.times(x.apply(Operation.EXP).plus(1).apply(Operation.LOG).apply(Operation.TANH));
            case LINEAR -> x;
        };
    }

    private static double sigmoid(double x) {
        return 1 / (1 + Math.exp(-x));
    }

    /** tanh(log(1 + eˣ)), with one exponential. From x = 20 on it rounds to 1. */
    private static double tanhOfSoftplus(double x) {
        double e = Math.exp(Math.min(x, 20));
        double n = e * (e + 2);
        return n / (n + 2);
    }
}
