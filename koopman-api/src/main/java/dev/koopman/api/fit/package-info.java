/** Regressors, and the passes over the data from which they work. */
package dev.koopman.api.fit;
