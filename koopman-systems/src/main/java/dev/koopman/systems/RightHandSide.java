package dev.koopman.systems;

/** The function f of an ordinary differential equation x' = f(x, u). It must be safe to call from several threads. */
@FunctionalInterface
public interface RightHandSide {
    /** Writes f(state, input) into {@code derivative}, which holds zeros, and leaves the other arrays as they are. */
    void evaluate(double[] state, double[] input, double[] derivative);
}
