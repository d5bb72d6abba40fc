package dev.koopman.api.model;

/** What the input of a continuous model does between two rows. */
public enum Hold {
    /** It keeps the first row's value, as a controller's output does: a zero-order hold. */
    CONSTANT,
    /** It goes straight from one row's value to the next, as a smooth signal nearly does: a first-order hold. */
    LINEAR
}
