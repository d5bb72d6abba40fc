/** Residual DMD: error bounds for eigenpairs, pseudospectra and spectral measures. */
package dev.koopman.analytics.residual;
