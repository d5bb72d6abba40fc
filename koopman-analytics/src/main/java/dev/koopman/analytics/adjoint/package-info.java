/**
 * Refinement for many steps. {@code RolloutError} is the error of free runs with its gradient, {@code Descent}
 * minimises it for one model, and the {@code RefinementValidator} finds on the folds the {@code RefinementSchedule}
 * that the model of all the data then follows. Not exported.
 */
package dev.koopman.analytics.adjoint;
