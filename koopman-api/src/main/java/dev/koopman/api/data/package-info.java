/** Measurements: their columns, the sources that stream them in blocks, and trajectories held in memory. */
package dev.koopman.api.data;
