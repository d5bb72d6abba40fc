/** Immutable real and complex matrices, and the backend that factors them. */
package dev.koopman.api.matrix;
