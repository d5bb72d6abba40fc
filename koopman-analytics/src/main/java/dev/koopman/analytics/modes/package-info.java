/** Which modes to trust, by their linearity errors and residuals, and the smaller model that keeps only those. */
package dev.koopman.analytics.modes;
