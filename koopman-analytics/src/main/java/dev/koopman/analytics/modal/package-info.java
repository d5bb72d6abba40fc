/** A model's eigenfunctions along data, as pruning, residuals and checks all need them. Not exported. */
package dev.koopman.analytics.modal;
