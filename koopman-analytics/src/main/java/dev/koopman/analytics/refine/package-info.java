/** Improves a least-squares model by minimising the error of its own roll-out. */
package dev.koopman.analytics.refine;
