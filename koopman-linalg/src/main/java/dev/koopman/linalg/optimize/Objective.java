package dev.koopman.linalg.optimize;

/** A smooth function to minimise, with its gradient. */
@FunctionalInterface
public interface Objective {
    /**
     * Returns the value at a point. A value or gradient that is not finite says that the point is too far out.
     *
     * @param point where to evaluate; not to be changed
     * @param gradient zeros on entry; receives the derivative by each coordinate
     */
    double evaluate(double[] point, double[] gradient);
}
