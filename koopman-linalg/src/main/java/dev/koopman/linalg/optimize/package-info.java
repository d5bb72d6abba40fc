/** Minimisation of smooth functions whose gradient is known. It serves this project's modules, and is no API. */
package dev.koopman.linalg.optimize;
