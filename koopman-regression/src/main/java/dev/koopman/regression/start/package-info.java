/**
 * The state that a model starts from, on noisy data. {@code FittedStart} puts a least-squares fit to the last rows in
 * front of any linear model, and warns where a start amplifies the {@code SensorNoise}.
 */
package dev.koopman.regression.start;
