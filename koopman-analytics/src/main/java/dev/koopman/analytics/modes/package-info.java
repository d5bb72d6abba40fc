/** Which eigenfunctions evolve linearly, and the smaller model that keeps only chosen modes. */
package dev.koopman.analytics.modes;
