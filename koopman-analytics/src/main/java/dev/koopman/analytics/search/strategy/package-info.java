/**
 * Decides what the automatic search tries. A {@code SearchPoint} is a few numbers for the observables and the
 * regressor, the {@code SearchSpace} says which points suit the data and writes them as a {@code CandidateSpec}, and
 * the {@code SearchStrategy} walks from the best points to their {@code Neighbours}. It fits nothing itself: it asks
 * {@code Evaluations}. Not exported.
 */
package dev.koopman.analytics.search.strategy;
