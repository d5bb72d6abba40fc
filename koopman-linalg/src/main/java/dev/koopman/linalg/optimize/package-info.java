/** Minimisation of smooth functions whose gradient is known. */
package dev.koopman.linalg.optimize;
