package dev.koopman.regression.latent;

import java.util.Optional;

/**
 * The choices of a latent fit.
 *
 * @param order the size of each member's hidden state
 * @param units the learned functions of each member
 * @param delays the earlier rows that the state is found from; where empty, as many as the data supports
 * @param members how many fits from different random starts are averaged
 * @param iterations the most iterations of each
 * @param decay the strength of the penalty on the units' weights
 * @param integrating whether every output, or none, sums what the state gives; where empty, the data decides for each
 * @param horizon the most steps of a free run; where empty, whole episodes if there are inputs
 * @param rows how many rows at the head of the data are used; where empty, all
 * @param seed seeds the first member, and each further one takes the next
 */
public record LatentSettings(
        int order,
        int units,
        Optional<Integer> delays,
        int members,
        int iterations,
        double decay,
        Optional<Boolean> integrating,
        Optional<Integer> horizon,
        Optional<Integer> rows,
        int seed) {}
