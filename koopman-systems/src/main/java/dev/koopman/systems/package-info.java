/** Benchmark systems, and systems from your own equations. */
package dev.koopman.systems;
