package dev.koopman.observables;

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
