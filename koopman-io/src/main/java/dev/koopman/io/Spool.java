package dev.koopman.io;

import dev.koopman.io.store.ColumnStore;

/** The former name of {@link ColumnStore}. */
final class Spool extends ColumnStore {
    Spool(Scratch scratch, int columns) {
        super(scratch.space(), columns);
    }
}
