/** The backend in pure Java: EJML's real kernels, and the complex and nonsymmetric steps that EJML lacks. */
package dev.koopman.linalg.ejml;
