/** The built-in dictionaries of observables. */
package dev.koopman.observables;
