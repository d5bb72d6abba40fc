/**
 * Operators with a constraint. {@code Procrustes} solves for each structure of physics-informed DMD, once
 * {@code StructuredFit} has projected out the free coefficients. {@code WhitenedFit} makes the features orthonormal
 * over the data, for measure-preserving EDMD and for {@code ForwardBackward}.
 */
package dev.koopman.regression.structured;
