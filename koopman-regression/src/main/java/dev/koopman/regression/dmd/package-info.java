/**
 * DMD and DMDc. {@code DmdFit} chooses by the {@code DmdSettings} between {@code PlainFit}, which is least squares on
 * all the features, and {@code TruncatedDmd}. {@code MethodOfSnapshots} finds the truncated model faster where features
 * far outnumber rows, and {@code SnapshotSubspace} serves any truncated fit of such data, whatever its condition.
 */
package dev.koopman.regression.dmd;
