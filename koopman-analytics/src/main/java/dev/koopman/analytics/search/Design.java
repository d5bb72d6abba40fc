package dev.koopman.analytics.search;

import dev.koopman.api.model.Rollout;

/** A point in the automatic search's space. */
record Design(Basis basis, Solver solver, Rollout rollout) {
    /** Relifting changes nothing where every feature is a copy of the state. */
    Design {
        rollout = basis.isLinear() ? Rollout.LIFTED : rollout;
    }

    Design with(Basis other) {
        return new Design(other, solver, basis.isLinear() ? Rollout.RELIFT : rollout);
    }

    Design with(Solver other) {
        return new Design(basis, other, rollout);
    }

    Design with(Rollout other) {
        return new Design(basis, solver, other);
    }
}
