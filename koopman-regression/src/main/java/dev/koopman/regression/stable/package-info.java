/**
 * Least squares with a bound on the spectral radius. {@code StableFit} takes a plain fit that passes the bound, and
 * minimises the error that a change adds plus a {@code StabilityBarrier}.
 */
package dev.koopman.regression.stable;
