package dev.koopman.io;

import dev.koopman.io.store.ScratchSpace;

/** The former name of {@link ScratchSpace}. */
record Scratch(ScratchSpace space) {}
