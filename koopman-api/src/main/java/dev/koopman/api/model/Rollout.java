package dev.koopman.api.model;

/** How a model goes from one step to the next. */
public enum Rollout {
    /** Lifts the start once, and stays linear. */
    LIFTED,
    /** Reads the state back at each step, and lifts it again. */
    RELIFT
}
