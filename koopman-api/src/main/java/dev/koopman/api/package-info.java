/** The way in: {@link dev.koopman.api.Koopman} fits a model to data. */
package dev.koopman.api;
