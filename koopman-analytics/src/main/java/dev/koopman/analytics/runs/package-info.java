/**
 * Free runs along measured rows. A {@code Sample} holds a bounded part of a source as {@code Segment}s, a {@code Run}
 * is a start in one of them and a number of steps, a {@code Simulator} takes a model along it, and {@code RunErrors}
 * sums what it misses. Validation, refinement and the errors by horizon all rest on these. Not exported.
 */
package dev.koopman.analytics.runs;
