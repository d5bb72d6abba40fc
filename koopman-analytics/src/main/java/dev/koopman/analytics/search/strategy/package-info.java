/**
 * Decides what the automatic search tries. The {@code SearchSpace} says what suits the data, and the {@code SearchStrategy} shares
 * the budget among a {@code FamilySearch} for each family of models: dictionaries on delays, laws on delays, subspace models and
 * latent ones. Each proposes {@code CandidateSpec}s in rounds. For a dictionary, a {@code SearchPoint} is a few numbers for the
 * observables and the regressor, and the search walks from the best points to their {@code Neighbours}. Nothing here fits a model:
 * it asks {@code Evaluations}. Not exported.
 */
package dev.koopman.analytics.search.strategy;
