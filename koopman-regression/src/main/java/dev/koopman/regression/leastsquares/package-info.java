/**
 * What all the solvers build on. {@code Snapshots} stand in for the data, {@code RidgeRegression} solves on them, and
 * {@code KnownRows} are the rows of A that need no fit. A {@code Truncation} picks the singular vectors that become a
 * model's {@code LinearBasis}.
 */
package dev.koopman.regression.leastsquares;
