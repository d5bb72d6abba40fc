/**
 * Least squares for a law on delays that all channels share, or that acts on increments. {@code DelayFeatures} says
 * where each channel, input and the constant lie among the features of {@code hdmd} and {@code hdmdc}, and {@code
 * AutoregressionFit} regresses on summaries of them. The result holds only its coefficients, never a dense A. Not
 * exported.
 */
package dev.koopman.regression.autoregression;
