/** Observables, the liftings that they give when fitted to data, and the ways in which both combine. */
package dev.koopman.api.lifting;
