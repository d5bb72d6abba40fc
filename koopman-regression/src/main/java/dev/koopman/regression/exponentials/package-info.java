/**
 * Optimised DMD. {@code VariableProjection} fits a sum of exponentials to whole episodes from the guesses of
 * {@code StartingRates}, and {@code Bagging} repeats the fit on reweighted rows to measure its uncertainty.
 */
package dev.koopman.regression.exponentials;
