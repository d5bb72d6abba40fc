/**
 * Kernel DMD. {@code ExactKernelFit} evaluates a {@code KernelFunction} among all rows, and {@code NystromFeatures}
 * against a few landmarks. Both end in least squares on the leading {@code KernelComponents}.
 */
package dev.koopman.regression.kernel;
