/** The DMD family: the built-in regressors. */
package dev.koopman.regression;
