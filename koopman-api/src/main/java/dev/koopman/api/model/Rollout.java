package dev.koopman.api.model;

/** How a model goes from one step to the next. */
public enum Rollout {
    /** Lifts the start once, and stays linear: any nonlinear part of the dynamics is left out. */
    LIFTED,
    /** Reads the state back at each step, and lifts it again. */
    RELIFT,
    /**
     * Lifts the start once, and adds the {@linkplain Dynamics#nonlinearPart() nonlinear part} at each step. It is the
     * roll-out of the dynamics that have one.
     */
    LATENT
}
