/**
 * A hidden state with a learned dictionary on it, fitted to the error of its free run. {@link dev.koopman.regression.latent.LatentFit}
 * tells the steps. {@link dev.koopman.regression.latent.TrainingSet} holds a bounded, standardised part of the data,
 * {@link dev.koopman.regression.latent.StateNetwork} is the model's step, and {@link dev.koopman.regression.latent.OutputError} is
 * the sum of squares with its derivatives, which a {@link dev.koopman.regression.latent.NetworkTraining} lowers.
 * {@link dev.koopman.regression.latent.Member} adds the map from measured rows to the state, and
 * {@link dev.koopman.regression.latent.LatentModel} puts one or more members into the form of every other model.
 */
package dev.koopman.regression.latent;
