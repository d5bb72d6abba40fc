/**
 * Continuous models. {@code GeneratorFit} regresses numerical time derivatives on the features, and {@code HeldInputs}
 * gives the predictors that belong with them when inputs are held over each step.
 */
package dev.koopman.regression.generator;
