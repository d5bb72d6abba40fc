package dev.koopman.linalg.optimize;

import java.util.Optional;

/** A function Σ rᵢ(θ)² of residuals, which {@link LevenbergMarquardt} minimises. One thread uses it at a time. */
public interface SumOfSquares {
    /** Returns its value, or anything at least as large as the bound, such as infinity, once that is certain to be passed. */
    double value(double[] point, double bound);

    /** Returns JᵀJ and Jᵀr at a point where the value is finite. */
    NormalEquations linearize(double[] point);

    /** Returns the residuals' second derivative along a direction, times Jᵀ, or nothing if that is not offered. */
    default Optional<double[]> curvature(double[] point, double[] direction) {
        return Optional.empty();
    }
}
