/**
 * The fast summary of delays. When every column of a summary is a lagged copy of one of a few series, as a {@link
 * dev.koopman.api.pipeline.delays.DelayLayout} finds, the columns' Gram matrix repeats along its diagonals. {@link
 * dev.koopman.api.pipeline.delays.LaggedProducts} sums one row of it for each series, where a QR factorisation would
 * work on the whole square. A Gram matrix loses half the digits, so the sums and their Cholesky factor are taken in
 * double-double arithmetic. Not exported.
 */
package dev.koopman.api.pipeline.delays;
