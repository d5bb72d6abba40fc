package dev.koopman.analytics.search.strategy;

import dev.koopman.api.model.Rollout;

/** A point in the automatic search's space. */
record SearchPoint(ObservablesSettings observables, RegressorSettings regressor, Rollout rollout) {
    /** Relifting changes nothing where every feature is a copy of the state. */
    SearchPoint {
        rollout = observables.isLinear() ? Rollout.LIFTED : rollout;
    }

    SearchPoint with(ObservablesSettings other) {
        return new SearchPoint(other, regressor, observables.isLinear() ? Rollout.RELIFT : rollout);
    }

    SearchPoint with(RegressorSettings other) {
        return new SearchPoint(observables, other, rollout);
    }

    SearchPoint with(Rollout other) {
        return new SearchPoint(observables, regressor, other);
    }
}
