/**
 * Controllers and a state estimator that work on a model's features, and are stated on its state and inputs.
 *
 * <p>{@link dev.koopman.control.Lqr}, {@link dev.koopman.control.Mpc} and {@link dev.koopman.control.KalmanFilter} are
 * immutable designs, and each makes the object that runs one loop. All see the model as a {@code Plant}. A controller
 * first finds the {@code RestPoint} at which an input holds the set point. LQR then solves a Riccati equation, in
 * {@code LqrSolution}. MPC eliminates the features to get a {@code CondensedProblem}, which {@code ActiveSet} solves. A
 * nonlinear model is a {@code PlantStateSpace}, from which a {@code LinearizedProblem} is built at each step. In a running
 * loop, a {@code DisturbanceObserver} estimates what the model misses, and the {@code Target} moves the rest point
 * against it.
 */
package dev.koopman.control;
