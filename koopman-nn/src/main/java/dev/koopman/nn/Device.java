package dev.koopman.nn;

/** Where the networks are trained. */
public enum Device {
    /** The first GPU if there is one, or else the CPU. */
    AUTO,
    /** The CPU. */
    CPU,
    /** The first GPU. The fit is refused if there is none. */
    GPU
}
