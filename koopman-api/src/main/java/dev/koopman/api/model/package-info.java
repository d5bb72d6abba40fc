/** The fitted model, and what it gives: predictions, a spectrum and scores. */
package dev.koopman.api.model;
