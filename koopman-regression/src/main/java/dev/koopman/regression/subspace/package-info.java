/**
 * Subspace identification: a linear model whose state is not measured. {@link dev.koopman.regression.subspace.HankelFactor}
 * stands for all windows of past and future rows. {@link dev.koopman.regression.subspace.SubspaceIdentification} finds the
 * order, A and C from what the past says of the future, and {@link dev.koopman.regression.subspace.InputResponse} finds B and
 * D. {@link dev.koopman.regression.subspace.SubspaceFit} adds the map from measured rows to the state, and the noise model.
 */
package dev.koopman.regression.subspace;
