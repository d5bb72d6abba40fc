package dev.koopman.analytics.search.strategy;

import dev.koopman.api.Koopman;
import dev.koopman.api.model.Rollout;

/** Something to try: the specs of a recipe, its roll-out, and whether it is refined. */
public record CandidateSpec(String observables, String regressor, Rollout rollout, boolean refined) {
    public Koopman recipe() {
        return Koopman.parse(observables, regressor).withRollout(rollout);
    }
}
