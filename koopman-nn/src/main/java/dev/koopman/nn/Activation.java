package dev.koopman.nn;

/** The function that follows each hidden layer. */
public enum Activation {
    /** max(x, 0). Its kinks suit Adam better than L-BFGS. */
    RELU,
    /** 1 / (1 + e⁻ˣ). */
    SIGMOID,
    /** tanh x. */
    TANH,
    /** x sigmoid(x). */
    SWISH,
    /** x above zero, and eˣ − 1 below. */
    ELU,
    /** x tanh(log(1 + eˣ)). */
    MISH,
    /** x. */
    LINEAR
}
